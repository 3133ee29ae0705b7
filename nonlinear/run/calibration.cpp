#include "nonlinear/run/calibration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/disc/disc.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/wkb/resonant_mach.hpp"
#include "nonlinear/run/run.hpp"
#include "nonlinear/run/simulation.hpp"

namespace discwave {
namespace {

/// Trial runs have this many radial zones in the mid-plane's pressure scale height, which gives M_r to a per
/// cent or two.
constexpr double trial_zones_per_height = 6;

/// Below this M_r the wave is linear at the resonance, and one trial run scales exactly.
constexpr double weak_mach = 0.003;

/// A stronger wave's trial runs end once they are this close, since the rest of the way is nearly linear.
constexpr double close_enough = 0.06;

/// The case on a grid that is just fine enough to give M_r, if its own is finer.
Case trial_case(const Case& setup) {
  const double resonance = resonance_radius(setup);
  const double height = std::sqrt(resonance * disc_of(setup)->midplane(resonance).temperature);
  const double rows = std::log(setup.grid.radius[1] / setup.grid.radius[0]) / height * trial_zones_per_height;
  const double scale = std::max(rows, 64.0) / setup.grid.radial_zones;
  Case trial = setup;
  if (scale > 0.8) return trial;
  trial.grid.radial_zones = static_cast<int>(std::lround(scale * setup.grid.radial_zones));
  const int columns = static_cast<int>(scale * setup.grid.polar_zones) | 1;
  trial.grid.polar_zones = std::min(std::max(columns, 31), setup.grid.polar_zones);
  trial.grid.mirror = setup.forcing.kind != ForcingKind::corrugation;
  trial.scheme.subcycling = true;
  return trial;
}

}  // namespace

double corrected_amplitude(const Case& setup, double amplitude, double reached) {
  if (!(reached > 0)) {
    throw NumericalError(fmt::format(
        "{}: forcing.mach: the gas near the resonance did not move; give forcing.amplitude instead",
        setup.source));
  }
  return amplitude * setup.forcing.mach.value_or(reached) / reached;
}

double find_amplitude(const Case& setup, int threads, const Monitor& monitor) {
  if (setup.forcing.kind == ForcingKind::none) return 0;
  if (!setup.forcing.mach) return setup.forcing.amplitude.value_or(0);
  const double wanted = *setup.forcing.mach;
  const Case trial = trial_case(setup);
  check_runnable(trial);
  double amplitude = wanted / resonant_mach_per_amplitude(setup);
  for (int attempt = 1; attempt <= most_attempts; ++attempt) {
    Simulation simulation(trial, amplitude, threads);
    const auto task = fmt::format("finding the amplitude, trial {}", attempt);
    while (!simulation.finished()) {
      simulation.advance();
      monitor.progress(task, simulation.fraction_done());
    }
    const double reached = std::move(simulation).finish().summary.resonant_mach;
    amplitude = corrected_amplitude(setup, amplitude, reached);
    if (std::max(wanted, reached) < weak_mach || std::abs(reached / wanted - 1) < close_enough) break;
  }
  return amplitude;
}

double first_amplitude(const Case& setup, int threads, const Monitor& monitor) {
  const bool own_trial = setup.forcing.kind != ForcingKind::none && setup.forcing.mach &&
                         trial_case(setup).grid.radial_zones == setup.grid.radial_zones;
  return own_trial ? setup.forcing.mach.value_or(0) / resonant_mach_per_amplitude(setup)
                   : find_amplitude(setup, threads, monitor);
}

}  // namespace discwave
