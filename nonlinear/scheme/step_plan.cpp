#include "nonlinear/scheme/step_plan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace discwave {
namespace {

constexpr std::int64_t ticks_per_beat = std::int64_t{1} << StepPlan::deepest;

/// A row doubles its step only with this much to spare, so that band edges do not flicker with the wave.
constexpr double margin_to_lengthen = 1.03;

/// A signal crosses under one zone in a step. So a row whose step is n times another's must be n times this
/// many rows further out, or a shock could run into it before its step ends.
constexpr std::int64_t guard_rows = 2;

}  // namespace

StepPlan::StepPlan(int rows, const SchemeSettings& scheme)
    : courant_(scheme.courant),
      subcycling_(scheme.subcycling),
      length_(rows),
      previous_(rows),
      depth_(rows) {}

void StepPlan::restore(std::span<const double> previous) {
  previous_.assign(previous.begin(), previous.end());
}

void StepPlan::begin_beat(double length) {
  beat_ = length;
  elapsed_ = 0;
  tick_ = 0;
  shallowest_ = 0;
  active_ = static_cast<int>(depth_.size());
}

void StepPlan::skip_to(double elapsed) {
  elapsed_ = elapsed;
  if (!subcycling_ || elapsed == 0) return;
  tick_ = std::llround(std::ldexp(elapsed / beat_, deepest));
  shallowest_ = deepest - std::countr_zero(static_cast<std::uint64_t>(tick_));
}

void StepPlan::choose(std::span<const double> rate_squared) {
  if (subcycling_) {
    choose_bands(rate_squared);
  } else {
    choose_global(rate_squared);
  }
}

void StepPlan::choose_global(std::span<const double> rate_squared) {
  const double left = beat_ - elapsed_;
  const double steps = std::max(1.0, std::ceil(left * std::sqrt(std::ranges::max(rate_squared)) / courant_));
  std::ranges::fill(length_, left / steps);
  last_ = steps == 1;
}

void StepPlan::choose_bands(std::span<const double> rate_squared) {
  // From the outside in, find how many rows need each depth or more.
  std::array<std::int64_t, deepest + 1> needing{};
  int depth = shallowest_;
  double step = std::ldexp(beat_, -depth);
  for (int row = active_ - 1; row >= 0; --row) {
    const auto too_long = [&] {
      const double tried = step > previous_[row] ? margin_to_lengthen * step : step;
      return tried * tried * rate_squared[row] > courant_ * courant_;
    };
    for (; depth < deepest && too_long(); step /= 2) needing[++depth] = row + 1;
  }

  std::int64_t begin = 0;
  for (int band = depth; band >= shallowest_; --band) {
    std::int64_t end = band == shallowest_ ? active_ : 0;
    for (int deeper = band; deeper <= depth; ++deeper) {
      end = std::max(end, needing[deeper] + (guard_rows << (deeper - band + 1)));
    }
    end = std::min<std::int64_t>(end, active_);
    std::fill(depth_.begin() + begin, depth_.begin() + end, band);
    std::fill(length_.begin() + begin, length_.begin() + end, std::ldexp(beat_, -band));
    begin = end;
  }
}

int StepPlan::stepping_again() const {
  if (!subcycling_ || depth_.front() == shallowest_) return 0;
  return rows_as_deep_as(depth_.front());
}

int StepPlan::due_next() const {
  if (!subcycling_) return static_cast<int>(depth_.size());
  const std::int64_t next = tick_ + (ticks_per_beat >> depth_.front());
  return rows_as_deep_as(deepest - std::countr_zero(static_cast<std::uint64_t>(next)));
}

int StepPlan::rows_as_deep_as(int least) const {
  const auto end = std::ranges::partition_point(depth_, [&](int depth) { return depth >= least; });
  return static_cast<int>(end - depth_.begin());
}

void StepPlan::finish_step() {
  std::copy_n(length_.begin(), active_, previous_.begin());
  if (!subcycling_) {
    elapsed_ += length_.front();
    if (last_) active_ = 0;
    return;
  }
  tick_ += ticks_per_beat >> depth_.front();
  elapsed_ = std::ldexp(beat_ * static_cast<double>(tick_), -deepest);
  shallowest_ = deepest - std::countr_zero(static_cast<std::uint64_t>(tick_));
  active_ = tick_ == ticks_per_beat ? 0 : rows_as_deep_as(shallowest_);
}

std::vector<double> steps_per_beat(std::span<const double> rate_squared, const SchemeSettings& scheme,
                                   double beat) {
  StepPlan plan(static_cast<int>(rate_squared.size()), scheme);
  plan.begin_beat(beat);
  plan.choose(rate_squared);
  std::vector<double> steps;
  for (const double length : plan.length()) steps.push_back(std::round(beat / length));
  return steps;
}

}  // namespace discwave
