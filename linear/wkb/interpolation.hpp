#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

namespace discwave::wkb {

/// The polynomial through the six nodes nearest to a place. One set of weights serves any number of tables.
class Interpolation {
 public:
  static constexpr std::size_t points = 6;

  /// `nodes` rise, and number at least `points`.
  Interpolation(const std::vector<double>& nodes, double place) {
    const std::size_t above = std::upper_bound(nodes.begin(), nodes.end(), place) - nodes.begin();
    first_ = std::clamp(above, points / 2, nodes.size() - points / 2) - points / 2;
    for (std::size_t i = 0; i < points; ++i) {
      double numerator = 1;
      double denominator = 1;
      for (std::size_t j = 0; j < points; ++j) {
        if (j == i) continue;
        numerator *= place - nodes[first_ + j];
        denominator *= nodes[first_ + i] - nodes[first_ + j];
      }
      weights_[i] = numerator / denominator;
    }
  }

  /// Interpolates `value(n)`, the value at node n.
  template <class Value>
  [[nodiscard]] auto operator()(Value value) const {
    auto sum = weights_[0] * value(first_);
    for (std::size_t i = 1; i < points; ++i) sum += weights_[i] * value(first_ + i);
    return sum;
  }

 private:
  std::size_t first_;
  std::array<double, points> weights_{};
};

}  // namespace discwave::wkb
