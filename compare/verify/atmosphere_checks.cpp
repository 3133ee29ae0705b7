// The atmosphere is a device of the solver, so it must not take the wave, and its effect must be known.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "compare/agreement/linear_range.hpp"
#include "compare/study/study.hpp"
#include "compare/verify/checks.hpp"
#include "linear/io/errors.hpp"

namespace discwave {
namespace {

constexpr int lowest_resolution = 250;

/// Well under the error of thin-disc theory, against which this flux is held.
constexpr double flux_tolerance = 0.02;

/// Of all that the wave loses.
constexpr double greatest_device_share = 0.05;

double required_radius(const RunResult& result) {
  const auto radius = dissipation_radius(result);
  if (!radius) throw NumericalError("a run of " + result.setup.name + " has no dissipation radius");
  return *radius;
}

/// A measure of `result`, and its greatest change in the same run with an atmosphere ten times thinner or
/// denser.
struct Sensitivity {
  double value;
  double change;
};

Sensitivity sensitivity(Bench& bench, const RunResult& result, double (*measured)(const RunResult&)) {
  const AtmosphereSettings& atmosphere = result.setup.atmosphere;
  Sensitivity found{measured(result), 0};
  for (const double factor : {0.1, 10.0}) {
    const Case changed =
        with_overrides(result.setup, {fmt::format("forcing.amplitude={}", result.summary.amplitude),
                                      fmt::format("atmosphere.corona={:g}", factor * atmosphere.corona),
                                      fmt::format("atmosphere.ambient={:g}", factor * atmosphere.ambient),
                                      fmt::format("atmosphere.sponge={:g}", factor * atmosphere.sponge)});
    found.change = std::max(found.change, std::abs(measured(bench.run_once(changed)) - found.value));
  }
  return found;
}

std::string change_of(const Case& setup) {
  return fmt::format("an atmosphere ten times denser or thinner, on {}×{} zones", setup.grid.radial_zones,
                     setup.grid.polar_zones);
}

}  // namespace

Checks check_atmosphere(Bench& bench, const std::string& name, const Case& setup) {
  const RunResult result = bench.run_once(setup);
  const Sensitivity radius = sensitivity(bench, result, required_radius);
  const auto end = wave_end(result, std::nullopt);
  return {check_near(
      name + "-losses", end ? end->sponge + end->drag : NAN, 0, greatest_device_share,
      fmt::format(
          "share of the wave's loss that is not viscous heating, numerical smoothing or the radial damping "
          "layers. The mean step ratio is {:.2f}, and the dissipation radius moves by {:.3f} from {:.3f} "
          "under {}",
          result.summary.mean_step_ratio, radius.change, radius.value, change_of(result.setup)))};
}

Checks check_study_atmosphere(Bench& bench, const std::string& study) {
  const std::string default_step = fmt::format("scheme.courant={}", load_case("isothermal").scheme.courant);
  Checks checks;
  for (const Member& member :
       with_max_zones(built_in_study(study, {default_step}), lowest_resolution).members) {
    const Case& setup = member.setup;
    const std::string name = study == "optical-depth" ? fmt::format("{:.3g}", setup.disc.optical_depth)
                                                      : fmt::format("{}", setup.forcing.mach.value_or(0));
    std::ranges::move(check_atmosphere(bench, name, setup), std::back_inserter(checks));
  }
  return checks;
}

Checks check_weak_flux_atmosphere(Bench& bench) {
  Checks checks;
  for (const std::string disc : {"isothermal", "polytropic"}) {
    const RunResult& result = bench.run(load_case(disc));
    const Sensitivity flux = sensitivity(bench, result, required_flux_ratio);
    checks.push_back(check_near(disc, flux.change / flux.value, 0, flux_tolerance,
                                fmt::format("relative change of flux_ratio from {:.3f} under {}", flux.value,
                                            change_of(result.setup))));
  }
  return checks;
}

}  // namespace discwave
