#include "nonlinear/run/calibration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/disc/disc.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/wkb/resonant_mach.hpp"
#include "nonlinear/run/run.hpp"
#include "nonlinear/run/trials.hpp"

namespace discwave {
namespace {

/// Trial runs have this many radial zones in the mid-plane's pressure scale height, which gives M_r to a few
/// per cent.
constexpr double trial_zones_per_height = 6;

/// Below this M_r the wave is linear at the resonance, and one trial run scales exactly.
constexpr double weak_mach = 0.003;

/// A stronger wave's trial runs end once they are this close, since the rest of the way is nearly linear.
constexpr double close_enough = 0.06;

/// Goes on from `trial` if that holds a simulation.
double amplitude_by_trials(const Case& setup, Attempt trial, const Pause& pause, const Layout& layout,
                           const Monitor& monitor) {
  const Ranks& ranks = layout.ranks;
  const Case coarse = trial_case(setup);
  const auto start_at = [&](double amplitude) {
    ranks.broadcast({&amplitude, 1});
    trial.simulation = std::make_unique<Simulation>(coarse, amplitude, layout.threads, ranks);
  };
  const double wanted = setup.forcing.mach.value_or(0);
  ranks.on_root([&] { check_runnable(coarse); });
  trial.trial_for = setup;
  if (!trial.simulation) start_at(wanted / resonant_mach_per_amplitude(setup));
  for (;; ++trial.number) {
    advance_to_end(trial, fmt::format("finding the amplitude, trial {}", trial.number), pause, monitor);
    const RunSummary summary = std::move(*trial.simulation).finish().summary;
    trial.simulation.reset();
    double reached = summary.resonant_mach;
    ranks.broadcast({&reached, 1});
    const double amplitude = corrected_amplitude(setup, summary.amplitude, reached);
    const bool found = std::max(wanted, reached) < weak_mach || std::abs(reached / wanted - 1) < close_enough;
    if (found || trial.number >= most_attempts) return amplitude;
    start_at(amplitude);
  }
}

Pause stopping_on_request(const Monitor& monitor) {
  return [&monitor](const Attempt&) {
    if (monitor.should_stop()) throw Stopped("the run was stopped");
  };
}

}  // namespace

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

void advance_to_end(const Attempt& attempt, const std::string& task, const Pause& pause,
                    const Monitor& monitor) {
  // On a grid with very thin zones one beat can take minutes. Every rank counts the same zone updates.
  constexpr double updates_between_pauses = 4e6;
  Simulation& simulation = *attempt.simulation;
  const Solver& solver = simulation.solver();
  while (!simulation.finished()) {
    std::int64_t row_steps = solver.clock().row_steps;
    simulation.advance([&] {
      const auto updates = (solver.clock().row_steps - row_steps) * solver.tables().columns;
      if (static_cast<double>(updates) < updates_between_pauses) return;
      row_steps = solver.clock().row_steps;
      pause(attempt);
    });
    monitor.progress(task, simulation.fraction_done());
    pause(attempt);
  }
}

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
  return amplitude_by_trials(setup, {}, stopping_on_request(monitor), {.threads = threads}, monitor);
}

double first_amplitude(const Case& setup, int threads, const Monitor& monitor) {
  return first_amplitude(setup, {}, stopping_on_request(monitor), {.threads = threads}, monitor);
}

bool trials_fit(const Case& setup, const Ranks& ranks) {
  return ranks.count() == 1 || ranks.count() * Solver::narrowest_slab <= trial_case(setup).grid.radial_zones;
}

double first_amplitude(const Case& setup, Attempt trial, const Pause& pause, const Layout& layout,
                       const Monitor& monitor) {
  if (setup.forcing.kind == ForcingKind::none || !setup.forcing.mach) return find_amplitude(setup);
  const bool own_trial = trial_case(setup).grid.radial_zones == setup.grid.radial_zones;
  if (!own_trial && trials_fit(setup, layout.ranks))
    return amplitude_by_trials(setup, std::move(trial), pause, layout, monitor);
  double amplitude = 0;
  layout.ranks.on_root([&] {
    amplitude =
        own_trial ? setup.forcing.mach.value_or(0) / resonant_mach_per_amplitude(setup)
                  : amplitude_by_trials(setup, std::move(trial), pause, {.threads = layout.threads}, monitor);
  });
  layout.ranks.broadcast({&amplitude, 1});
  return amplitude;
}

}  // namespace discwave
