#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "linear/io/errors.hpp"
#include "nonlinear/diagnostics/averages.hpp"
#include "nonlinear/diagnostics/result.hpp"
#include "nonlinear/scheme/solver.hpp"

namespace discwave {

/// The gas broke down or the step collapsed. The message says where, when and what to try.
class RunFailure : public NumericalError {
 public:
  using NumericalError::NumericalError;
};

/// One run of a case at one amplitude, from rest to the end of its average. All ranks call every member.
class Simulation {
 public:
  Simulation(const Case& setup, double amplitude, int threads, const Ranks& ranks = {});

  /// What a checkpoint holds besides the solver's clock and state and the sums of the average.
  struct Progress {
    std::int64_t beat = 0;
    double cpu_seconds = 0;
  };

  [[nodiscard]] bool finished() const { return progress_.beat == last_beat_; }
  [[nodiscard]] double fraction_done() const;
  [[nodiscard]] double periods_done() const;

  /// Advances by one beat. Throws RunFailure.
  void advance();

  /// The same, calling `pause` at each moment within the beat at which a checkpoint can be saved. If `pause`
  /// throws, the next call goes on from there.
  void advance(const std::function<void()>& pause);

  /// The result, on the root, with the Mach number's profiles but without what `derive_profiles` adds.
  [[nodiscard]] RunResult finish() &&;

  /// Goes on from `progress`; the caller restores the solver first, and then the averages if there are any.
  void restore(const Progress& progress);

  [[nodiscard]] const Case& setup() const { return setup_; }
  [[nodiscard]] double amplitude() const { return model_.forcing.amplitude.value_or(0); }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] const Ranks& ranks() const { return solver_.slab().ranks; }
  [[nodiscard]] Solver& solver() { return solver_; }
  /// Null until the average has begun.
  [[nodiscard]] Averages* averages() { return averages_ ? &*averages_ : nullptr; }

 private:
  Averages& begin_averages();

  Case setup_;
  Model model_;
  Solver solver_;
  std::int64_t first_averaged_beat_;
  std::int64_t last_beat_;
  double beat_length_;
  double quiet_rate_ = 0;  ///< Courant number over the longest global step of the disc at rest
  double shortest_step_ = 0;
  double initial_mass_ = 0;
  Progress progress_;
  std::optional<Averages> averages_;
};

}  // namespace discwave
