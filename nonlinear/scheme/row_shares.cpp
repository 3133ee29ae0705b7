#include "nonlinear/scheme/row_shares.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace discwave {

RowRange RowShares::of(int thread, int sharing, RowRange due) const {
  const auto weight_before = [&](int end) {
    double sum = 0;
    for (const Pace& pace : std::span(paces_).first(std::min(end, sharing))) sum += pace.weight;
    return sum;
  };
  const double total = weight_before(sharing);
  const auto edge = [&](int index) {
    return due.begin + static_cast<int>(std::lround(due.size() * weight_before(index) / total));
  };
  return {edge(thread), edge(thread + 1)};
}

void RowShares::adjust(int sharing) {
  // Only the sign of a delay counts, so that one interruption does not upset the shares.
  constexpr double nudge = 0.004;
  const auto paces = std::span(paces_).first(sharing);
  Pace mean{.weight = 0};
  for (const Pace& pace : paces) {
    mean.weight += pace.weight / sharing;
    mean.seconds += pace.seconds / sharing;
  }
  for (Pace& pace : paces) {
    const double factor = pace.seconds > mean.seconds ? 1 - nudge : 1 + nudge;
    pace.weight = std::clamp(factor * pace.weight / mean.weight, 0.4, 2.0);
  }
}

}  // namespace discwave
