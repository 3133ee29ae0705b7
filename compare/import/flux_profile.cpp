#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "compare/import/import.hpp"
#include "compare/import/initial_state.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/limits.hpp"
#include "linear/io/table.hpp"
#include "linear/io/text.hpp"
#include "linear/io/units.hpp"

namespace discwave {
namespace {

enum Column { radius, flux, midplane_mach, dissipation };

/// Brings a column into the units of the case, which is possible only if it is in multiples of those.
void apply_unit(Table& table, Column column, double amplitude, bool per_amplitude_squared) {
  using Measure = Unit::Measure;
  const Heading& heading = table.headings[column];
  const Unit unit = parse_unit(heading.unit);
  const bool quadratic = column == flux || column == dissipation;
  const bool scaled = per_amplitude_squared || (quadratic && unit.measure == Measure::amplitudes_squared);
  const bool in_own_units = unit.measure == Measure::unstated ||
                            (column == radius && unit.measure == Measure::reference_radii) ||
                            (quadratic && unit.measure == Measure::amplitudes_squared);
  if (!in_own_units) {
    throw InputError(
        fmt::format("{}: the column {} is in {}; convert it to the units of the case, in which GM = 1, "
                    "and take the unit out of the header",
                    table.source, excerpt(heading.written), excerpt(heading.unit)));
  }
  for (double& value : table.columns[column]) value *= unit.factor * (scaled ? amplitude * amplitude : 1);
}

/// The table, with `flux` in absolute units whichever way it was given.
Table read_columns(const std::filesystem::path& file, double amplitude, const Monitor& monitor) {
  const std::string text = read_text(file, limits::table_bytes);
  std::vector<WantedColumn> wanted{{"radius", {"r"}},
                                   {"flux_per_amplitude_squared", {}, false},
                                   {"midplane_mach", {"mach"}, false},
                                   {"dissipation", {}, false}};
  Table table;
  if (lower_case(text).find(wanted[flux].name) != std::string::npos)
    table = parse_table(text, file.string(), wanted);
  const bool scaled = !table.columns.empty() && !table.columns[flux].empty();
  wanted[flux] = {"flux", {"energy_flux"}};
  if (!scaled) table = parse_table(text, file.string(), wanted);

  std::vector<std::string> used;
  for (const Column column : {radius, flux, midplane_mach, dissipation}) {
    if (table.columns[column].empty()) continue;
    apply_unit(table, column, amplitude, scaled && column == flux);
    used.push_back(
        fmt::format("{} is from {}", wanted[column].name, excerpt(table.headings[column].written)));
  }
  monitor.note(fmt::format("{}: {}", table.source, joined(used, "; ")));
  return table;
}

/// The rows in order of radius.
std::vector<std::size_t> checked_order(const Table& table) {
  const auto& radii = table.columns[radius];
  constexpr std::size_t fewest_rows = 3;
  if (radii.size() < fewest_rows) {
    throw InputError(fmt::format("{}: a flux profile needs at least {} rows", table.source, fewest_rows));
  }
  std::vector<std::size_t> order(radii.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return radii[row]; });
  const auto twin = std::ranges::adjacent_find(order, {}, [&](std::size_t row) { return radii[row]; });
  if (twin != order.end()) {
    throw InputError(fmt::format("{}: the radius {} is given twice, here and on line {}",
                                 table.place(*std::next(twin)), radii[*twin], table.lines[*twin]));
  }
  return order;
}

}  // namespace

Imported import_flux_profile(const std::filesystem::path& file, const Case& setup, const Monitor& monitor) {
  const double amplitude = stated_amplitude(setup);
  const Table table = read_columns(file, amplitude, monitor);
  auto order = checked_order(table);

  // A row on a wall may have been rounded to just beyond it.
  constexpr double rounding = 1e-5;
  const auto& radii = table.columns[radius];
  const auto walls = setup.grid.radius;
  const std::string misfit =
      fmt::format("{}: its radii run from {:g} to {:g}, but {} has grid.radius = [{:g}, {:g}]", table.source,
                  radii[order.front()], radii[order.back()], setup.source, walls[0], walls[1]);
  const std::size_t outside = std::erase_if(order, [&](std::size_t row) {
    return radii[row] < walls[0] * (1 - rounding) || radii[row] > walls[1] * (1 + rounding);
  });
  if (outside >= order.size()) throw InputError(misfit + "; give the case that the code ran, with GM = 1");
  if (outside > 0) monitor.warn(fmt::format("{}; the {} rows outside it are left out", misfit, outside));

  const auto sorted = [&](Column column) {
    std::vector<double> values;
    if (table.columns[column].empty()) return values;
    for (const std::size_t row : order) values.push_back(table.columns[column][row]);
    return values;
  };
  RunResult result{.kind = "import",
                   .setup = setup,
                   .summary = {.amplitude = amplitude},
                   .profiles = {.radius = sorted(radius),
                                .flux = sorted(flux),
                                .midplane_mach = sorted(midplane_mach),
                                .dissipation = sorted(dissipation)}};
  for (double& value : result.profiles.radius) value = std::clamp(value, walls[0], walls[1]);
  result.summary.resonant_mach = resonant_mach(setup, result.profiles.radius, result.profiles.midplane_mach);
  return {.result = std::move(result)};
}

}  // namespace discwave
