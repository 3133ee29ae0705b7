#include "linear/response/axis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace discwave::response {

Axis::Axis(double from, double to, std::vector<double> joints, const std::function<double(double)>& density)
    : joints_{from}, edges_{from} {
  constexpr int samples = 400;
  const double least_gap = 1e-4 * (to - from);  // A thinner element would only spoil the conditioning.
  std::sort(joints.begin(), joints.end());
  for (const double joint : joints) {
    if (joint > joints_.back() + least_gap && joint < to - least_gap) joints_.push_back(joint);
  }
  joints_.push_back(to);

  std::vector<double> factors;
  for (std::size_t j = 1; j < joints_.size(); ++j) {
    const double step = (joints_[j] - joints_[j - 1]) / samples;
    for (int i = samples - 1; i >= 0; --i) {
      edges_.push_back(joints_[j] - i * step);
      factors.push_back(step * density(edges_.back() - step / 2));
    }
  }
  edges_ = refined(factors).edges_;
}

Axis Axis::refined(const std::vector<double>& factors) const {
  std::vector<double> count(edges_.size());  // of new elements up to each old edge
  std::partial_sum(factors.begin(), factors.end(), count.begin() + 1);

  Axis result = *this;
  result.edges_ = {edges_.front()};
  std::size_t first = 0;
  for (std::size_t j = 1; j < joints_.size(); ++j) {
    const std::size_t last = std::lower_bound(edges_.begin(), edges_.end(), joints_[j]) - edges_.begin();
    const double wanted = count[last] - count[first];
    const int elements = std::max(1, static_cast<int>(std::ceil(wanted - 0.1)));
    for (int n = 1; n < elements; ++n) {
      const double goal = count[first] + wanted * n / elements;
      const std::size_t old = std::upper_bound(count.begin(), count.end(), goal) - count.begin() - 1;
      result.edges_.push_back(position(old, 2 * (goal - count[old]) / factors[old] - 1));
    }
    result.edges_.push_back(joints_[j]);
    first = last;
  }
  return result;
}

Axis::Place Axis::locate(double position) const {
  const std::size_t element =
      std::upper_bound(edges_.begin() + 1, edges_.end() - 1, position) - edges_.begin() - 1;
  return {element, std::clamp((position - edges_[element]) / half_width(element) - 1, -1.0, 1.0)};
}

}  // namespace discwave::response
