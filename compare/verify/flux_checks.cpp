// The flux of weak waves. Under a uniform drag a run and the global response solve the same problem, so their
// difference is the run's true error.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "compare/agreement/agreement.hpp"
#include "compare/verify/checks.hpp"
#include "compare/verify/reference.hpp"

namespace discwave {
namespace {

/// A run must match drag_flux.csv to this share of the peak flux, once its zones are halved `table_level`
/// times.
constexpr double table_tolerance = 0.01;
constexpr int table_level = 2;

/// Whether the errors in r and in θ partly cancel, so that their sum shows its order only on a finer grid.
bool converges_late(const std::string& disc, const std::string& forcing) {
  return disc == "isothermal" && forcing == "radial";
}

/// The drag benchmark, with its zones halved `level` times.
Case drag_case(const std::string& disc, const std::string& forcing, int level = 0,
               PolarSpacing spacing = PolarSpacing::even) {
  const Case coarsest = load_case(disc == "cooling" ? "drag-layered-cooling" : "drag-" + disc + "-radial",
                                  {"forcing.kind=" + forcing});
  std::vector<std::string> overrides{fmt::format("grid.zones=[{}, {}]", coarsest.grid.radial_zones << level,
                                                 ((coarsest.grid.polar_zones - 1) << level) + 1)};
  // The benchmark's own time leaves a transient of 1e-4 of the peak, which would show beside so small an
  // error.
  if (converges_late(disc, forcing) && level >= table_level) overrides.emplace_back("time.settle_periods=40");
  if (spacing == PolarSpacing::fitted) overrides.emplace_back("grid.polar_spacing=fitted");
  return with_overrides(coarsest, overrides);
}

std::string zones_of(const Case& setup) {
  return fmt::format("{}×{} zones", setup.grid.radial_zones, setup.grid.polar_zones);
}

/// The greatest error of a run's flux anywhere, over the peak flux. A₀ is the one that was asked for,
/// whatever the result says.
double run_error(Bench& bench, const std::string& disc, const std::string& forcing, int level,
                 PolarSpacing spacing = PolarSpacing::even) {
  const Case setup = drag_case(disc, forcing, level, spacing);
  const Profiles& profiles = bench.run(setup).profiles;
  const Response& response = bench.response(drag_case(disc, forcing));
  return flux_error(profiles, response.flux(profiles.radius, response.amplitude()),
                    {setup.grid.radius[0], setup.grid.radius[1]});
}

/// One case's rows of drag_flux.csv, with the flux over A₀²; none if the table lacks the case.
Profiles tabulated_flux(const std::string& disc, const std::string& forcing) {
  Profiles table;
  for (const ReferenceRow& row : reference_rows("drag_flux.csv")) {
    if (row.text("disc") != disc || row.text("forcing") != forcing) continue;
    table.radius.push_back(row.number("radius"));
    table.flux.push_back(row.number("flux_per_amplitude_squared"));
  }
  return table;
}

/// The greatest difference of `flux`, at the table's radii, from the table, over the table's peak.
double table_error(const Profiles& table, std::vector<double> flux) {
  return flux_error({.radius = table.radius, .flux = std::move(flux)}, table.flux,
                    {table.radius.front(), table.radius.back()});
}

}  // namespace

Checks check_response_table(Bench& bench) {
  Checks checks;
  for (const std::string disc : {"isothermal", "polytropic"}) {
    for (const std::string forcing : {"radial", "breathing", "corrugation"}) {
      const Profiles table = tabulated_flux(disc, forcing);
      if (table.radius.empty()) continue;
      checks.push_back(
          check_near(fmt::format("{}-{}", disc, forcing),
                     table_error(table, bench.response(drag_case(disc, forcing)).flux(table.radius, 1)), 0,
                     1e-3, "greatest difference from drag_flux.csv over its peak; five times its error"));
    }
  }
  return checks;
}

Checks check_flux(Bench& bench, const std::string& disc, const std::string& forcing) {
  constexpr int level = table_level - 1;
  return {check_near(
      disc, run_error(bench, disc, forcing, level), 0, 4 * table_tolerance,
      fmt::format("greatest error against the global response over the peak flux, on {}; four times "
                  "the 1% allowed on a grid twice as fine",
                  zones_of(drag_case(disc, forcing, level))))};
}

Checks check_ladder(Bench& bench, const std::string& disc, const std::string& forcing) {
  const int last = converges_late(disc, forcing) ? table_level + 1 : table_level;
  Checks checks{check_second_order("order", run_error(bench, disc, forcing, last - 1),
                                   run_error(bench, disc, forcing, last))};
  checks.back().source +=
      fmt::format("; against the global response, to {}", zones_of(drag_case(disc, forcing, last)));
  const Profiles table = tabulated_flux(disc, forcing);
  if (table.radius.empty()) return checks;
  const Case setup = drag_case(disc, forcing, table_level);
  const Profiles& profiles = bench.run(setup).profiles;
  std::vector<double> flux(table.radius.size());
  std::ranges::transform(table.radius, flux.begin(), [&](double radius) {
    return value_at(profiles.radius, profiles.flux, radius) /
           std::pow(setup.forcing.amplitude.value_or(0), 2);
  });
  checks.push_back(check_near("table", table_error(table, flux), 0, table_tolerance,
                              "greatest difference from drag_flux.csv over its peak, on " + zones_of(setup)));
  return checks;
}

Checks check_fitted_order(Bench& bench, const std::string& disc, const std::string& forcing) {
  const int last = converges_late(disc, forcing) ? table_level + 1 : table_level;
  Checks checks{check_second_order("order", run_error(bench, disc, forcing, last - 1, PolarSpacing::fitted),
                                   run_error(bench, disc, forcing, last, PolarSpacing::fitted))};
  checks.back().source += fmt::format("; against the global response, to {} that are fitted",
                                      zones_of(drag_case(disc, forcing, last)));
  return checks;
}

Checks check_layered_table(Bench& bench) {
  std::map<std::vector<std::string>, Profiles> tables;
  for (const ReferenceRow& row : reference_rows("layered_flux.csv")) {
    Profiles& table = tables[{row.text("atmosphere_ratio"), row.text("cooling_time"), row.text("forcing")}];
    table.radius.push_back(row.number("radius"));
    table.flux.push_back(row.number("flux_per_amplitude_squared"));
  }
  Checks checks;
  for (const auto& [keys, table] : tables) {
    const Case setup = load_case(
        "drag-layered-radial",
        {"disc.atmosphere_ratio=" + keys[0], "disc.cooling_time=" + keys[1], "forcing.kind=" + keys[2]});
    checks.push_back(
        check_near(fmt::format("ratio-{}-cooling-{}-{}", keys[0], keys[1], keys[2]),
                   table_error(table, bench.response(setup).flux(table.radius, 1)), 0, 2e-3,
                   "greatest difference from layered_flux.csv over its peak; four times its error"));
  }
  return checks;
}

double required_flux_ratio(const RunResult& result) {
  const auto ratio = flux_ratio(result.profiles, forecast(result.setup, result.summary.amplitude));
  if (!ratio)
    throw NumericalError("the " + result.setup.name + " disc has no window in which to measure its flux");
  return *ratio;
}

Checks check_thin_disc_flux(Bench& bench) {
  Checks checks;
  for (const std::string disc : {"isothermal", "polytropic"}) {
    checks.push_back(
        check_near(disc, required_flux_ratio(bench.run(load_case(disc))), 1, 0.05,
                   "mean flux of the built-in case over that of Appendix B1, which holds to order H/r"));
  }
  return checks;
}

}  // namespace discwave
