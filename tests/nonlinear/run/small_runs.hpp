// What the tests of runs share.
#pragma once

#include "nonlinear/run/run.hpp"

namespace discwave::test {

inline Case small(std::vector<std::string> overrides = {}) {
  overrides.insert(overrides.begin(),
                   {"grid.zones=[48,21]", "forcing.amplitude=1e-4", "forcing.ramp_periods=1",
                    "time.settle_periods=2", "time.average_periods=2"});
  return load_case("polytropic", overrides);
}

/// Asks to stop at every `beats`-th poll.
inline Monitor stopping_after(int beats) {
  return {.should_stop = [beats, polls = 0]() mutable { return ++polls % beats == 0; }};
}

inline bool same_bits(const RunResult& a, const RunResult& b) {
  return a.state.density == b.state.density && a.state.velocity_r == b.state.velocity_r &&
         a.profiles.flux == b.profiles.flux && a.mean.mach == b.mean.mach &&
         a.mean.dissipation == b.mean.dissipation &&
         a.second_harmonic.pressure == b.second_harmonic.pressure &&
         a.budget.unexplained == b.budget.unexplained && a.summary.steps == b.summary.steps &&
         a.summary.mean_step_ratio == b.summary.mean_step_ratio && a.summary.amplitude == b.summary.amplitude;
}

}  // namespace discwave::test
