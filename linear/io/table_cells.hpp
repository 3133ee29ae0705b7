// The cells of one line of a table, and the numbers in them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace discwave {

/// The separators of cells, in the order in which they are tried. A space stands for any run of blanks.
inline constexpr std::string_view cell_separators = ";\t,| ";

/// The trimmed cells of `line`, without their quotes, a trailing # comment, or empty cells at the end.
/// Stops one cell beyond the limit on columns.
[[nodiscard]] std::vector<std::string> split_cells(std::string_view line, char separator);

/// A cell read with each decimal mark; the other mark may group thousands. "1,234" has both readings.
struct Readings {
  std::optional<double> with_point;
  std::optional<double> with_comma;
  bool both_marks = false;  ///< as in "1,234.5"

  [[nodiscard]] bool any() const { return with_point || with_comma; }
};

[[nodiscard]] Readings read_cell(std::string_view cell);

/// Settles cells that have two readings, from what the other cells of the table show.
class DecimalMarks {
 public:
  explicit DecimalMarks(char separator) : semicolons_(separator == ';') {}

  void observe(const Readings& cell);

  /// Empty if the cell stays ambiguous. A mark groups thousands only if another cell plainly does so.
  [[nodiscard]] std::optional<double> value(const Readings& cell) const;

  /// Whether the cells that have one reading all use the same mark.
  [[nodiscard]] bool settled() const { return points_ != commas_; }

 private:
  bool semicolons_;
  bool points_ = false;
  bool commas_ = false;
  bool thousands_ = false;
};

}  // namespace discwave
