// The tables of data/reference/, which are compiled in.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace discwave {

struct ReferenceRow {
  std::map<std::string, std::string> cells;  ///< by the name of the column

  [[nodiscard]] const std::string& text(const std::string& column) const { return cells.at(column); }
  /// Throws IoError if the cell is not a number.
  [[nodiscard]] double number(const std::string& column) const;
};

/// The rows of a table such as "fractions.csv". Throws IoError if there are none.
[[nodiscard]] std::vector<ReferenceRow> reference_rows(const std::string& file);

}  // namespace discwave
