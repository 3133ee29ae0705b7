#include "nonlinear/scheme/row_shares.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace discwave {

RowRange RowShares::of(int thread, int sharing, RowRange due, int ahead) const {
  const auto weight_before = [&](int end) {
    double sum = 0;
    for (const Pace& pace : std::span(paces_).first(std::min(end, sharing))) sum += pace.weight;
    return sum;
  };
  const double total = weight_before(sharing);
  const auto edge = [&](int index) {
    if (index == 0) return due.begin;
    const auto before = static_cast<int>(std::lround((due.size() + ahead) * weight_before(index) / total));
    return due.begin + std::max(before - ahead, ahead > 0 ? ahead + 1 : 0);
  };
  return {edge(thread), edge(thread + 1)};
}

bool RowShares::leave_time_for(int ahead, int sharing, RowRange due) {
  constexpr int cost_of_a_split = 4;  // rows that each thread would repeat, or wait for
  return ahead < due.size() && 2 * ahead < (due.size() + ahead) / sharing + cost_of_a_split;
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
