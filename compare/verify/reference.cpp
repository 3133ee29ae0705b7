#include "compare/verify/reference.hpp"

#include <sstream>

#include "linear/io/built_in.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/table_cells.hpp"
#include "linear/io/text.hpp"

namespace discwave {

double ReferenceRow::number(const std::string& column) const {
  if (const auto value = parse_number(text(column))) return *value;
  throw IoError("a reference table has " + excerpt(text(column)) + " in its column " + column);
}

std::vector<ReferenceRow> reference_rows(const std::string& file) {
  std::istringstream lines{std::string(built_in_file("reference/" + file).value_or(""))};
  std::string line;
  std::getline(lines, line);
  const std::vector<std::string> columns = split_cells(line, ',');
  std::vector<ReferenceRow> rows;
  while (std::getline(lines, line)) {
    const std::vector<std::string> cells = split_cells(line, ',');
    ReferenceRow& row = rows.emplace_back();
    for (std::size_t i = 0; i < columns.size(); ++i) row.cells[columns[i]] = i < cells.size() ? cells[i] : "";
  }
  if (rows.empty()) throw IoError("the reference table " + file + " is not compiled in");
  return rows;
}

}  // namespace discwave
