// The nonlinear solver on problems with exact answers.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/verify/checks.hpp"
#include "nonlinear/run/test_problems.hpp"

namespace discwave {
namespace {

TestSettings on_zones(const Bench& bench, int zones) { return {.zones = zones, .scheme = bench.scheme()}; }

/// A built-in disc on a coarse grid: what these checks ask holds on any.
Case coarse_disc(const std::string& disc, std::vector<std::string> overrides) {
  overrides.emplace_back("grid.zones=[80, 31]");
  return load_case(disc, overrides);
}

Case resting_disc(const std::string& disc) {
  return coarse_disc(disc, {"forcing.kind=none", "time.settle_periods=49", "time.average_periods=1"});
}

/// ∫ρ dV and ∫ρ R v_φ dV, but for a constant factor: the grid is even in ln r and in θ.
struct Totals {
  double mass = 0;
  double angular_momentum = 0;
};

Totals totals_of(const RunResult& result) {
  Totals totals;
  for (std::size_t i = 0; i < result.profiles.radius.size(); ++i) {
    for (std::size_t j = 0; j < result.theta.size(); ++j) {
      const double radius = result.profiles.radius[i];
      const double arm = radius * std::sin(result.theta[j]);
      const double mass = result.state.density(i, j) * radius * radius * arm;
      totals.mass += mass;
      totals.angular_momentum += mass * arm * result.state.velocity_phi(i, j);
    }
  }
  return totals;
}

}  // namespace

Check check_second_order(std::string name, double coarse, double fine) {
  const double order = std::log2(coarse / fine);
  Check check =
      check_near(std::move(name), order, 2, 0.3,
                 fmt::format("the error falls from {:.3g} to {:.3g} as the zones halve; a faster fall "
                             "than the scheme's second order also passes",
                             coarse, fine));
  check.passed = order >= check.expected - check.tolerance;
  return check;
}

Checks check_equilibria(Bench& bench) {
  Checks checks;
  for (const std::string disc : {"isothermal", "polytropic"}) {
    const auto mach = bench.run(resting_disc(disc)).mean.mach.values();
    checks.push_back(check_near(disc, *std::ranges::max_element(mach), 0, 1e-10,
                                "greatest Mach number of an unforced disc after 50 periods; rounding error"));
  }
  return checks;
}

Checks check_conservation(Bench& bench) {
  Checks checks;
  for (const std::string disc : {"isothermal", "polytropic"}) {
    const Case forced =
        coarse_disc(disc, {"forcing.amplitude=1e-3", "time.settle_periods=9", "time.average_periods=1"});
    const Totals before = totals_of(bench.run(with_amplitude(forced, 0)));
    const Totals after = totals_of(bench.run(forced));
    const std::string source =
        "relative change in the final state that ten periods of strong forcing make; rounding error";
    checks.push_back(check_near(disc + "-mass", after.mass / before.mass - 1, 0, 1e-12, source));
    checks.push_back(check_near(disc + "-angular-momentum",
                                after.angular_momentum / before.angular_momentum - 1, 0, 1e-12, source));
  }
  return checks;
}

Checks check_shocks(Bench& bench) {
  constexpr int zones = 400;
  const ShockTube tube = sod_tube(on_zones(bench, zones));
  // The viscosity is capped so that it never sets the step, and a blast needs more than the cap allows.
  TestSettings uncapped = on_zones(bench, zones);
  uncapped.scheme.courant /= 8;
  const double capped_radius = sedov_blast(on_zones(bench, zones)).shock_radius;
  const std::string exact = "the exact solution of Sod's tube, between the rarefaction and the shock; 1%";
  return {check_near("pressure", tube.pressure, 0.30313, 0.0030313, exact),
          check_near("velocity", tube.velocity, 0.92745, 0.0092745, exact),
          check_near(
              "density", tube.density_error, 0, 2.0 / zones,
              "mean error in Sod's tube; a scheme that spreads a unit jump over four zones would make this"),
          check_near("blast-radius", sedov_blast(uncapped).shock_radius, 1, 0.02,
                     fmt::format("Sedov's spherical blast, at an eighth of the usual step; a little over two "
                                 "zones. At the usual step the cap on the viscosity makes it {:.3f}",
                                 capped_radius))};
}

Checks check_kernel_orders(Bench& bench) {
  const auto order = [&](const char* name, double (*error)(const TestSettings&), int zones) {
    return check_second_order(name, error(on_zones(bench, zones)), error(on_zones(bench, 2 * zones)));
  };
  return {order("advection", advection_error, 400), order("sound-wave", sound_wave_error, 32),
          order("epicycle", epicycle_error, 200)};
}

}  // namespace discwave
