// Finds the wanted columns among the names in a table's header.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "linear/io/table.hpp"

namespace discwave {

struct TableHeader {
  std::size_t width = 0;                             ///< the number of names
  std::vector<std::optional<std::size_t>> position;  ///< of each wanted column
  std::string ambiguity;                             ///< the wanted name that two columns bear, if any
  std::vector<std::string> names;                    ///< of all columns
  std::vector<Heading> headings;                     ///< of each wanted column
  std::string advice;                                ///< how to settle the ambiguity
};

/// The header that `line` is, if it names every required column. It may stand behind a comment mark.
[[nodiscard]] std::optional<TableHeader> match_header(std::string_view line,
                                                      const std::vector<WantedColumn>& wanted);

/// The position, from 0, of a column that the user chose by its number.
[[nodiscard]] std::optional<std::size_t> chosen_position(const WantedColumn& column);

/// If `line`, which stands between the header and the rows, is a row of units, gives them to the headings.
void take_units(std::string_view line, TableHeader& header);

/// `line` without the mark that makes it a comment: #, %, ! or //.
[[nodiscard]] std::string_view uncommented(std::string_view line);

}  // namespace discwave
