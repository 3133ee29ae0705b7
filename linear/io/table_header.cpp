#include "linear/io/table_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "linear/io/heading.hpp"
#include "linear/io/table_cells.hpp"
#include "linear/io/text.hpp"
#include "linear/io/units.hpp"

namespace discwave {
namespace {

/// The names in a line. Between blanks, a unit in brackets belongs to the name before it; a leading label, as
/// in "columns: z T", is no name.
std::vector<std::string> names_in(std::string_view line, char separator) {
  std::vector<std::string> names;
  bool in_unit = false;
  for (std::string& cell : split_cells(line, separator)) {
    if (separator == '\t' && cell.empty() && !names.empty()) continue;  // Tabs line the names up.
    const bool continues = separator == ' ' && !names.empty() && (in_unit || cell.find_first_of("([") == 0);
    const std::size_t bracket = cell.find_last_of("([])");
    if (bracket != std::string::npos) in_unit = cell[bracket] == '(' || cell[bracket] == '[';
    if (continues) {
      names.back() += cell;
    } else {
      names.push_back(std::move(cell));
    }
  }
  if (!names.empty() && names.front().find(':') != std::string::npos) {
    names.front() = trimmed(std::string_view(names.front()).substr(names.front().find(':') + 1));
    if (names.front().empty()) names.erase(names.begin());
  }
  return names;
}

/// Under a choice by position any word is a name, but a number is none.
std::vector<Likeness> likenesses(const std::vector<std::string>& names, const WantedColumn& column) {
  std::vector<Likeness> all;
  all.reserve(names.size());
  const auto position = chosen_position(column);
  for (const std::string& name : names) {
    all.push_back(likeness(name, column));
    if (position) all.back().rank = all.size() == *position + 1 && !read_cell(name).any() ? 1 : 0;
  }
  return all;
}

std::optional<TableHeader> match_names(const std::vector<std::string>& names,
                                       const std::vector<WantedColumn>& wanted) {
  TableHeader header{.width = names.size(), .names = names};
  for (const WantedColumn& column : wanted) {
    const auto all = likenesses(names, column);
    const auto best = std::ranges::max_element(all, {}, &Likeness::rank);
    header.position.emplace_back();
    header.headings.emplace_back();
    if (best == all.end() || best->rank == 0) {
      if (column.required) return std::nullopt;
      continue;
    }
    header.position.back() = best - all.begin();
    header.headings.back() = best->heading;
    const auto twin = std::ranges::find(best + 1, all.end(), best->rank, &Likeness::rank);
    if (twin == all.end()) continue;
    header.ambiguity = column.name;
    header.advice =
        fmt::format("{} and {}; {}", excerpt(best->heading.written), excerpt(twin->heading.written),
                    column.key.empty() ? "rename one" : "choose one with " + column.key);
  }
  return header;
}

/// A title such as "flux against radius" holds the names, but says nothing of their order.
bool is_prose(std::string_view line) {
  const std::string lower = lower_case(line);
  const auto holds = [&](const char* word) { return lower.find(word) != std::string::npos; };
  return std::ranges::any_of(std::array{" against ", " versus ", " vs ", " vs. ", " and ", " of ", " with "},
                             holds);
}

/// What a spreadsheet writes for a formula that failed: #N/A, #DIV/0!, #NAME?, and their translations.
bool is_spreadsheet_error(std::string_view cell) {
  if (cell == "#N/A" || cell == "#NV" || cell == "#N/D" || cell == "#N/B") return true;
  return cell.size() > 2 && cell.front() == '#' && cell.find_first_of("!?") == cell.size() - 1 &&
         cell.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
}

}  // namespace

std::optional<std::size_t> chosen_position(const WantedColumn& column) {
  std::size_t number = 0;
  const char* end = column.chosen.data() + column.chosen.size();
  if (std::from_chars(column.chosen.data(), end, number).ptr != end || number == 0) return std::nullopt;
  return number - 1;
}

void take_units(std::string_view line, TableHeader& header) {
  const auto is_unit = [](const std::string& cell) {
    const Heading below = with_unit_below({}, cell);
    return cell.find_first_of("([") == 0 || is_known_unit(below.unit) ||
           (below.base != 1 && below.unit.empty());
  };
  for (const char separator : cell_separators) {
    auto cells = split_cells(uncommented(line), separator);
    if (separator != ' ' && line.find(separator) != std::string::npos && cells.size() < header.width)
      cells.resize(header.width);
    const auto holds_unit = [&](const auto& position) { return position && is_unit(cells[*position]); };
    if (cells.size() != header.width || std::ranges::none_of(header.position, holds_unit)) continue;
    for (std::size_t column = 0; column < header.position.size(); ++column) {
      if (const auto position = header.position[column])
        header.headings[column] = with_unit_below(header.headings[column], cells[*position]);
    }
    return;
  }
}

std::string_view uncommented(std::string_view line) {
  const std::string_view text = trimmed(line);
  if (text.find_first_of("#%!") != 0 && !text.starts_with("//")) return line;
  if (is_spreadsheet_error(text.substr(0, text.find_first_of(cell_separators)))) return line;
  return text.substr(std::min(text.find_first_not_of("#%!/"), text.size()));
}

std::optional<TableHeader> match_header(std::string_view line, const std::vector<WantedColumn>& wanted) {
  for (const char separator : cell_separators) {
    if (separator == ' ' && is_prose(line)) continue;
    if (separator != ' ' && line.find(separator) == std::string::npos) continue;
    if (auto header = match_names(names_in(uncommented(line), separator), wanted)) return header;
  }
  return std::nullopt;
}

}  // namespace discwave
