// How fast one core divides and multiplies when nothing else holds it back.
#include <algorithm>
#include <chrono>

#include "nonlinear/run/benchmark.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nonlinear/run/arithmetic_limit.cpp"
#include <hwy/foreach_target.h>

#include "nonlinear/scheme/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// The best of a few trials, each with enough independent chains of operations to hide their latency.
template <bool Divide>
double operations_per_second() {
  constexpr int chains = 12;
  constexpr int rounds = 100'000;
  static volatile double opaque = 1.000000123;  // The compiler can neither fold the work nor drop it.
  double best = 0;
  for (int trial = 0; trial < 10; ++trial) {
    const Vec factor = all(opaque);
    Vec values[chains];
    for (Vec& value : values) value = all(opaque + 1);
    const auto started = std::chrono::steady_clock::now();
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (Vec& value : values) value = Divide ? value / factor : fused(value, factor, factor);
    }
    Vec sum = zero();
    for (const Vec& value : values) sum = sum + value;
    if (sum_of_lanes(sum) < 0) opaque = 1;
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
    best = std::max(best, static_cast<double>(lanes) * chains * rounds / seconds.count());
  }
  return best;
}

ArithmeticLimit time_arithmetic() { return {operations_per_second<true>(), operations_per_second<false>()}; }

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace discwave {

HWY_EXPORT(time_arithmetic);

ArithmeticLimit measure_arithmetic() { return HWY_DYNAMIC_DISPATCH(time_arithmetic)(); }

}  // namespace discwave
#endif
