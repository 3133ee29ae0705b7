#include "linear/io/table_header.hpp"

#include <algorithm>
#include <array>

#include "linear/io/table_cells.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

constexpr auto none = std::string::npos;

/// The names in a line. Between blanks, a unit in brackets belongs to the name before it; a leading label, as
/// in "columns: z T", is no name.
std::vector<std::string> names_in(std::string_view line, char separator) {
  std::vector<std::string> names;
  bool in_unit = false;
  for (std::string& cell : split_cells(line, separator)) {
    if (separator == '\t' && cell.empty() && !names.empty()) continue;  // Tabs line the names up.
    const bool continues = separator == ' ' && !names.empty() && (in_unit || cell.find_first_of("([") == 0);
    const std::size_t bracket = cell.find_last_of("([])");
    if (bracket != none) in_unit = cell[bracket] == '(' || cell[bracket] == '[';
    if (continues) {
      names.back() += cell;
    } else {
      names.push_back(std::move(cell));
    }
  }
  if (!names.empty() && names.front().find(':') != none) {
    names.front() = trimmed(std::string_view(names.front()).substr(names.front().find(':') + 1));
    if (names.front().empty()) names.erase(names.begin());
  }
  return names;
}

/// 3 for the column's name, 2 for an alias, 1 for either with a short unit as in "z_cm", and else 0.
int likeness(const std::string& written, const WantedColumn& column) {
  const std::string lower = lower_case(written);
  const std::size_t unit = lower.find_first_of("([/");
  if (lower.find("log", unit) != none) return 0;
  std::string name(trimmed(std::string_view(lower).substr(0, unit)));
  std::erase(name, '\'');
  std::ranges::replace_if(
      name, [](char c) { return c == ' ' || c == '-'; }, '_');
  const auto is_alias = [&](const std::string& word) {
    return std::ranges::find(column.aliases, word, lower_case) != column.aliases.end();
  };
  if (name == lower_case(column.name)) return 3;
  if (is_alias(name)) return 2;
  const std::size_t last = name.rfind('_');
  if (last == none || name.size() > last + 3) return 0;
  name.resize(last);
  return name == lower_case(column.name) || is_alias(name) ? 1 : 0;
}

std::optional<TableHeader> match_names(const std::vector<std::string>& names,
                                       const std::vector<WantedColumn>& wanted) {
  TableHeader header{.width = names.size()};
  for (const WantedColumn& column : wanted) {
    std::vector<int> scores(names.size());
    std::ranges::transform(names, scores.begin(),
                           [&](const std::string& name) { return likeness(name, column); });
    const auto best = std::ranges::max_element(scores);
    header.position.emplace_back();
    if (best == scores.end() || *best == 0) {
      if (column.required) return std::nullopt;
      continue;
    }
    header.position.back() = best - scores.begin();
    if (std::ranges::count(scores, *best) > 1) header.ambiguity = column.name;
  }
  return header;
}

/// A title such as "flux against radius" holds the names, but says nothing of their order.
bool is_prose(std::string_view line) {
  const std::string lower = lower_case(line);
  const auto holds = [&](const char* word) { return lower.find(word) != none; };
  return std::ranges::any_of(std::array{" against ", " versus ", " vs ", " vs. ", " and ", " of ", " with "},
                             holds);
}

/// What a spreadsheet writes for a formula that failed: #N/A, #DIV/0!, #NAME?, and their translations.
bool is_spreadsheet_error(std::string_view cell) {
  if (cell == "#N/A" || cell == "#NV" || cell == "#N/D" || cell == "#N/B") return true;
  return cell.size() > 2 && cell.front() == '#' && cell.find_first_of("!?") == cell.size() - 1 &&
         cell.find_first_of("abcdefghijklmnopqrstuvwxyz") == none;
}

}  // namespace

std::string_view uncommented(std::string_view line) {
  const std::string_view text = trimmed(line);
  if (text.find_first_of("#%!") != 0 && !text.starts_with("//")) return line;
  if (is_spreadsheet_error(text.substr(0, text.find_first_of(cell_separators)))) return line;
  return text.substr(std::min(text.find_first_not_of("#%!/"), text.size()));
}

std::optional<TableHeader> match_header(std::string_view line, const std::vector<WantedColumn>& wanted) {
  for (const char separator : cell_separators) {
    if (separator == ' ' && is_prose(line)) continue;
    if (separator != ' ' && line.find(separator) == none) continue;
    if (auto header = match_names(names_in(uncommented(line), separator), wanted)) return header;
  }
  return std::nullopt;
}

}  // namespace discwave
