#include "linear/io/table_cells.hpp"

#include <algorithm>
#include <cmath>

#include "linear/io/limits.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

/// Removes a quoted text from the front of `line`, and returns it. A doubled quote stands for one.
std::string take_quoted(std::string_view& line) {
  std::string text;
  for (line.remove_prefix(1); !line.empty(); line.remove_prefix(1)) {
    if (line.front() == '"') {
      line.remove_prefix(1);
      if (!line.starts_with('"')) break;
    }
    text += line.front();
  }
  return text;
}

/// `whole` without the marks between its thousands, if they stand where they should.
std::optional<std::string> ungrouped(std::string_view whole, std::string_view mark) {
  const std::size_t first = whole.find(mark);
  const std::size_t sign = whole.starts_with('-') || whole.starts_with('+') ? 1 : 0;
  if (first <= sign || first > sign + 3 || whole[sign] == '0') return std::nullopt;
  std::string digits(whole.substr(0, first));
  for (whole.remove_prefix(first); !whole.empty(); whole.remove_prefix(mark.size() + 3)) {
    if (!whole.starts_with(mark) || whole.size() < mark.size() + 3) return std::nullopt;
    digits += whole.substr(mark.size(), 3);
  }
  if (digits.find_first_not_of("0123456789", sign) != std::string::npos) return std::nullopt;
  return digits;
}

std::optional<double> read_with(std::string_view cell, char decimal, std::string_view thousands) {
  const std::size_t end = std::min(cell.find(decimal), cell.size());
  std::optional<std::string> digits(cell.substr(0, end));
  for (const std::string_view mark :
       std::initializer_list<std::string_view>{thousands, "'", "\u00A0", "\u202F"}) {
    if (digits && digits->find(mark) != std::string::npos) digits = ungrouped(*digits, mark);
  }
  if (!digits) return std::nullopt;
  if (end < cell.size()) digits->append(".").append(cell.substr(end + 1));
  return parse_number(*digits);
}

}  // namespace

std::vector<std::string> split_cells(std::string_view line, char separator) {
  const std::string ends = separator == ' ' ? " \t" : std::string(1, separator);
  const char* padding = separator == '\t' ? " " : " \t";
  std::vector<std::string> cells;
  for (bool more = true; more && cells.size() <= limits::table_columns;) {
    line.remove_prefix(std::min(line.find_first_not_of(padding), line.size()));
    std::string cell = line.starts_with('"') ? take_quoted(line) : "";
    const std::string_view plain = line.substr(0, line.find_first_of(ends));
    // A spreadsheet's #N/A is a cell, not a comment.
    const bool remark =
        plain == "#" || plain.starts_with("# ") || (separator == ' ' && plain.starts_with('#'));
    const std::size_t comment = remark ? 0 : plain.find(" #");
    cell += plain.substr(0, comment);
    cells.emplace_back(trimmed(cell));
    more = comment == std::string::npos && plain.size() < line.size();
    if (more) line.remove_prefix(plain.size() + 1);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

Readings read_cell(std::string_view cell) {
  return {read_with(cell, '.', ","), read_with(cell, ',', "."),
          cell.find('.') != std::string::npos && cell.find(',') != std::string::npos};
}

void DecimalMarks::observe(const Readings& cell) {
  points_ = points_ || !cell.with_comma;
  commas_ = commas_ || !cell.with_point;
  thousands_ = thousands_ || cell.both_marks;
}

std::optional<double> DecimalMarks::value(const Readings& cell) const {
  if (!cell.with_point) return cell.with_comma;
  if (!cell.with_comma || cell.with_point == cell.with_comma) return cell.with_point;
  if (thousands_ && points_ != commas_) return points_ ? cell.with_point : cell.with_comma;
  const bool has_comma = std::abs(*cell.with_comma) < std::abs(*cell.with_point);
  if (has_comma) return !points_ && (commas_ || semicolons_) ? cell.with_comma : std::nullopt;
  return commas_ ? std::nullopt : cell.with_point;
}

}  // namespace discwave
