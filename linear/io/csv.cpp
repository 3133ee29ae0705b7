#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/io/table.hpp"
#include "linear/io/text.hpp"

namespace discwave {

CsvCell::CsvCell(double number) : text_(std::isfinite(number) ? fmt::format("{}", number) : "") {}

CsvCell::CsvCell(const std::string& text) {
  if (text.find_first_of("=+-@\t\r") == 0 && !parse_number(text)) text_ = '\'';
  for (const char c : as_utf8(text)) text_.append(c == '"' ? 2 : 1, c);
  if (text_.find_first_of(",;\"\t\r\n#") != std::string::npos) text_ = fmt::format("\"{}\"", text_);
}

std::string csv_row(const std::vector<CsvCell>& cells) {
  std::vector<std::string> texts(cells.size());
  std::ranges::transform(cells, texts.begin(), &CsvCell::text);
  return joined(texts, ",") + '\n';
}

std::string csv_text(const std::vector<std::string>& names, const std::vector<std::vector<double>>& columns) {
  std::string text = csv_row({names.begin(), names.end()});
  std::size_t rows = 0;
  for (const auto& column : columns) rows = std::max(rows, column.size());
  for (std::size_t row = 0; row < rows; ++row) {
    std::vector<CsvCell> cells;
    cells.reserve(columns.size());
    for (const auto& column : columns)
      cells.push_back(row < column.size() ? CsvCell(column[row]) : CsvCell(""));
    text += csv_row(cells);
  }
  return text;
}

}  // namespace discwave
