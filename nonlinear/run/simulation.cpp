#include "nonlinear/run/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "linear/disc/forcing.hpp"
#include "nonlinear/run/disc_model.hpp"
#include "nonlinear/run/failure.hpp"

namespace discwave {
namespace {

/// A step this much shorter than the shortest of the disc at rest has collapsed: the run would never end.
constexpr double collapse_factor = 100;

}  // namespace

Simulation::Simulation(const Case& setup, double amplitude, int threads, const Ranks& ranks)
    : setup_(setup),
      model_(disc_model(setup, amplitude)),
      solver_(model_, {.threads = threads, .ranks = ranks, .row_cost = quiet_steps(setup)}),
      first_averaged_beat_(settling_beats(setup)),
      last_beat_(total_beats(setup)),
      beat_length_(forcing_period(setup.forcing) / beats_per_period) {
  set_up_disc(solver_, setup);
  quiet_rate_ = std::sqrt(std::ranges::max(solver_.clock().rate_squared));
  shortest_step_ = std::min(beat_length_, setup.scheme.courant / quiet_rate_) / collapse_factor;
  initial_mass_ = solver_.totals().mass;
}

double Simulation::fraction_done() const {
  return static_cast<double>(progress_.beat) / static_cast<double>(last_beat_);
}

double Simulation::periods_done() const { return static_cast<double>(progress_.beat) / beats_per_period; }

Averages& Simulation::begin_averages() {
  if (!averages_) averages_.emplace(solver_, model_.forcing, setup_.time.average_periods);
  return *averages_;
}

void Simulation::restore(const Progress& progress) {
  progress_ = progress;
  const bool beat_begun = solver_.clock().within_beat > 0;
  if (progress.beat + (beat_begun ? 1 : 0) > first_averaged_beat_) begin_averages();
}

void Simulation::advance() { advance({}); }

void Simulation::advance(const std::function<void()>& pause) {
  constexpr int beats_per_sample = beats_per_period / Averages::samples_per_period;
  double started = thread_seconds();
  const auto book_time = [&] {
    const double since = std::exchange(started, thread_seconds());
    progress_.cpu_seconds += (started - since) * solver_.threads() * ranks().count();
  };
  const std::int64_t averaged = progress_.beat - first_averaged_beat_;
  Solver::Recording recording;
  if (averaged >= 0)
    recording = begin_averages().recording(solver_.clock().time, averaged % beats_per_sample == 0);
  if (pause) {
    recording.pause = [&] {
      book_time();
      pause();
    };
  }

  const bool sound =
      solver_.advance(static_cast<double>(progress_.beat + 1) * beat_length_, recording, shortest_step_);
  if (!sound) throw RunFailure(describe_failure(setup_, solver_));
  if (averaged >= 0 && (averaged + 1) % beats_per_period == 0) {
    begin_averages().close_period(static_cast<int>(averaged / beats_per_period));
  }
  if (const auto before = solver_.rebalance(); before && averages_) averages_->follow_slab(*before);
  ++progress_.beat;
  book_time();
}

RunResult Simulation::finish() && {
  const Solver::Clock& clock = solver_.clock();
  const auto row_steps = static_cast<double>(clock.row_steps);
  RunResult result{.setup = setup_,
                   .summary = {.amplitude = amplitude(),
                               .steps = clock.steps,
                               .mass_drift = std::abs(solver_.totals().mass / initial_mass_ - 1),
                               .mean_step_ratio = quiet_rate_ * clock.time / clock.courant_sum,
                               .cpu_seconds = progress_.cpu_seconds,
                               .zone_updates = row_steps * model_.grid.columns()},
                   .theta = model_.grid.angles(),
                   .profiles = {.radius = model_.grid.radii()}};
  std::move(begin_averages()).finish(result);
  result.state = solver_.state();
  solver_.retire();
  derive_mach_profiles(result);
  return result;
}

}  // namespace discwave
