// The range and the ticks of one axis.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "compare/report/figure.hpp"

namespace discwave {

struct Scale {
  double min = 0;
  double max = 1;
  bool log = false;

  /// Whether `value` has a place on such an axis, inside its range or not.
  [[nodiscard]] bool admits(double value) const;
  /// 0 at `min` and 1 at `max`.
  [[nodiscard]] double share(double value) const;
  [[nodiscard]] double at(double share) const;
};

/// The range that `axis` asks for. An end that it leaves open lies beyond `values` by `margin` of the range.
[[nodiscard]] Scale fit_scale(const Axis& axis, std::span<const double> values, double margin);

struct Tick {
  double value = 0;
  Label label;  ///< empty for a minor tick
};

/// Ticks at round values, of which no more than about `most` are labelled.
[[nodiscard]] std::vector<Tick> ticks(const Scale& scale, double most);

}  // namespace discwave
