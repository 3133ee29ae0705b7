// Which rows step when, and how far.
//
// Time goes by in beats, at whose ends all rows stand together. With one global step, what is left of a beat
// is cut into the fewest equal steps that every row allows. With subcycling, a row of depth d takes steps of
// 2^−d beats. Depth never rises outward, so the rows that are due at any moment are the innermost ones, and
// those may then change their depth, as particles do under block time steps.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linear/case/case.hpp"

namespace discwave {

class StepPlan {
 public:
  static constexpr int deepest = 30;

  StepPlan(int rows, const SchemeSettings& scheme);

  void begin_beat(double length);
  /// `elapsed` is 0, or a moment of this beat at which all rows were due.
  void skip_to(double elapsed);
  [[nodiscard]] bool beat_is_over() const { return active_ == 0; }

  /// Chooses the steps of the rows that are due, from each row's (Courant number / longest step)².
  void choose(std::span<const double> rate_squared);

  /// Moves the clock past the innermost row's step.
  void finish_step();

  /// The rows [0, active) are due.
  [[nodiscard]] int active() const { return active_; }
  /// How many rows take their next step before any other is due: the deepest band, if others are due now.
  [[nodiscard]] int stepping_again() const;
  /// How many rows are due once the innermost has finished the step just chosen; all, if that ends the beat.
  [[nodiscard]] int due_next() const;
  /// Since the beat began.
  [[nodiscard]] double elapsed() const { return elapsed_; }
  [[nodiscard]] std::span<const double> length() const { return length_; }
  [[nodiscard]] std::span<const int> depth() const { return depth_; }
  /// Each row's last finished step. Between beats this is all that the plan remembers.
  [[nodiscard]] std::span<const double> previous() const { return previous_; }
  void restore(std::span<const double> previous);

 private:
  void choose_global(std::span<const double> rate_squared);
  void choose_bands(std::span<const double> rate_squared);
  [[nodiscard]] int rows_as_deep_as(int least) const;

  double courant_;
  bool subcycling_;
  double beat_ = 0;
  double elapsed_ = 0;
  std::int64_t tick_ = 0;  ///< with subcycling: the time in 2^−deepest beats
  int shallowest_ = 0;     ///< the least depth whose steps begin at this tick
  bool last_ = false;      ///< with one global step: whether it ends the beat
  int active_ = 0;
  std::vector<double> length_;
  std::vector<double> previous_;
  std::vector<int> depth_;
};

/// How many steps each row takes in one beat, if the rates stay as they are.
[[nodiscard]] std::vector<double> steps_per_beat(std::span<const double> rate_squared,
                                                 const SchemeSettings& scheme, double beat);

}  // namespace discwave
