#include "linear/case/bindings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/io/limits.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

constexpr Range radial_zones{16, limits::zones_per_direction, true};
constexpr Range polar_zones{3, limits::zones_per_direction, true};

/// The items of a list, the two halves of "578x183", or else the value alone.
std::vector<TomlValue> zone_items(const TomlValue& value) {
  if (value.kind == TomlValue::Kind::list) return value.items;
  const std::size_t cross = value.text.find_first_of("xX");
  if (cross == std::string::npos) return {value};
  return {TomlValue::of_text(value.text.substr(0, cross)), TomlValue::of_text(value.text.substr(cross + 1))};
}

bool set_zones(Case& setup, const TomlValue& value) {
  const auto items = zone_items(value);
  if (items.empty() || items.size() > 2) return false;
  const auto radial = radial_zones.take(items[0]);
  const auto polar = items.size() == 1 || word_index(items[1], {"auto"}) ? 0.0 : polar_zones.take(items[1]);
  if (!radial || !polar) return false;
  setup.grid.radial_zones = static_cast<int>(*radial);
  setup.grid.polar_zones = static_cast<int>(*polar);
  return true;
}

bool set_rows(Case& setup, const TomlValue& value) {
  if (value.kind != TomlValue::Kind::list || value.items.size() > limits::table_rows + 1) return false;
  for (const auto& row : value.items) {
    if (row.kind != TomlValue::Kind::list || row.items.size() != 2) return false;
    const auto height = row.items[0].as_number();
    const auto temperature = row.items[1].as_number();
    if (!height || !temperature) return false;
    setup.disc.table_height.push_back(*height);
    setup.disc.table_temperature.push_back(*temperature);
  }
  return !value.items.empty();
}

TomlValue list_of_two(double first, double second) {
  return TomlValue::of_list({TomlValue::of_number(first), TomlValue::of_number(second)});
}

}  // namespace

std::optional<double> Range::take(const TomlValue& value) const {
  const auto given = value.as_number();
  if (!given || *given < least || *given > most || (whole && *given != std::round(*given)))
    return std::nullopt;
  return *given + 0.0;  // −0 would be another case than 0
}

std::string Range::words() const { return fmt::format("from {:g} to {:g}", least, most); }

std::optional<std::size_t> word_index(const TomlValue& value, const std::vector<std::string>& words) {
  const auto letters = [](std::string_view word) {
    std::string kept = lower_case(trimmed(word));
    std::erase_if(kept, [](char c) { return c == '-' || c == '_' || c == ' '; });
    return kept;
  };
  const auto found = std::ranges::find(words, letters(value.text), letters);
  if (found == words.end()) return std::nullopt;
  return found - words.begin();
}

std::string word_list(const std::vector<std::string>& words) {
  return fmt::format(R"("{}" or "{}")", joined({words.begin(), words.end() - 1}, "\", \""), words.back());
}

Binding zone_counts() {
  return {fmt::format("N_r or [N_r, N_θ], whole numbers with N_r {} and N_θ {}", radial_zones.words(),
                      polar_zones.words()),
          set_zones,
          [](const Case& setup) { return list_of_two(setup.grid.radial_zones, setup.grid.polar_zones); }};
}

Binding table_path() {
  return {"the path of a file",
          [](Case& setup, const TomlValue& value) {
            setup.disc.table = value.text;
            return !value.text.empty() && value.text.find('\0') == std::string::npos;
          },
          [](const Case& setup) -> std::optional<TomlValue> {
            if (setup.disc.table.empty()) return std::nullopt;
            return TomlValue::of_text(setup.disc.table.string());
          }};
}

Binding table_column(std::string DiscSettings::*member) {
  return {"a column's heading, or its number from 1",
          [=](Case& setup, const TomlValue& value) {
            const auto number = Range{1, limits::table_columns, true}.take(value);
            setup.disc.*member = number ? fmt::format("{}", *number) : std::string(trimmed(value.text));
            return number || (!value.as_number() && !(setup.disc.*member).empty());
          },
          [=](const Case& setup) -> std::optional<TomlValue> {
            if ((setup.disc.*member).empty()) return std::nullopt;
            return TomlValue::of_text(setup.disc.*member);
          }};
}

Binding table_rows() {
  return {
      fmt::format("a list of up to {} rows [z, temperature]", limits::table_rows), set_rows,
      [](const Case& setup) {
        auto rows = TomlValue::of_list({});
        for (std::size_t row = 0; row < setup.disc.table_height.size(); ++row) {
          rows.items.push_back(list_of_two(setup.disc.table_height[row], setup.disc.table_temperature[row]));
        }
        return rows;
      }};
}

}  // namespace discwave
