#include "compare/agreement/controls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/disc/stability.hpp"
#include "linear/io/errors.hpp"
#include "linear/wkb/resonant_mach.hpp"

namespace discwave {
namespace {

/// A stronger twin would break high in an isothermal disc. A much weaker one would be drowned where the disc
/// is unstable, since any forcing seeds that.
constexpr double twin_mach = 3e-4;

Case twin_of(const Case& setup) {
  Case twin = with_amplitude(setup, twin_mach / resonant_mach_per_amplitude(setup));
  // The vertical shear instability would outgrow the wave, unless a stronger drag slows it and shortens the
  // run.
  const double drag = vertical_shear_range(setup) ? 0.5 : 0.1;
  twin.scheme.drag = std::max(setup.scheme.drag, drag * setup.forcing.frequency);
  twin.forcing.ramp_periods = 5;
  // What the start excites falls by e^(−π drag/ω) a period: to 0.5% between the ramp and the average.
  twin.time = {.settle_periods = twin.forcing.ramp_periods + std::round(1.7 / drag + 0.49),
               .average_periods = 2};
  twin.derived.erase("time.settle_periods");
  return twin;
}

struct Control {
  std::optional<RunResult> Controls::*member;
  std::string name;
  Case setup;
};

std::vector<Control> controls_for(const RunResult& result) {
  if (result.setup.forcing.kind == ForcingKind::none || result.summary.amplitude == 0) return {};
  std::vector<Control> controls;
  const auto add_halved = [&](std::optional<RunResult> Controls::*member, const std::string& name,
                              Case setup) {
    constexpr int fewest_radial = 16;  // that a case may have
    constexpr int fewest_polar = 3;
    setup.grid.radial_zones /= 2;
    setup.grid.polar_zones = (setup.grid.polar_zones / 2) | 1;
    setup.derived.erase("grid.zones");
    setup.derived.erase("grid.polar_spacing");
    if (setup.grid.radial_zones >= fewest_radial && setup.grid.polar_zones >= fewest_polar)
      controls.push_back({member, name + " on half the zones", setup});
  };
  add_halved(&Controls::coarse, "The run", with_amplitude(result.setup, result.summary.amplitude));
  if (result.kind != "run") return controls;
  const Case twin = twin_of(result.setup);
  controls.push_back({&Controls::twin, "The damped twin", twin});
  add_halved(&Controls::coarse_twin, "The damped twin", twin);
  return controls;
}

}  // namespace

std::vector<Case> control_cases(const RunResult& result) {
  std::vector<Case> cases;
  for (Control& control : controls_for(result)) cases.push_back(std::move(control.setup));
  return cases;
}

Controls run_controls(const RunResult& result, const std::function<RunResult(const Case&)>& solver) {
  Controls controls;
  for (const auto& [member, name, setup] : controls_for(result)) {
    try {
      controls.*member = solver(setup);
    } catch (const Stopped&) {
      throw;
    } catch (const Error& error) {
      controls.failures.push_back(fmt::format("{} could not be made: {}.", name, error.what()));
    }
  }
  return controls;
}

}  // namespace discwave
