#include "linear/disc/stratification.hpp"

#include <algorithm>
#include <cmath>

#include "linear/io/errors.hpp"

namespace discwave {

Stratification::Stratification(const DiscSettings& disc) : index_(1), atmosphere_(1), core_(0) {
  if (disc.model != DiscModel::isothermal && disc.model != DiscModel::polytropic)
    throw InputError(
        "disc.model: the gas depends on the potential alone only in the isothermal and the polytropic disc");
  if (disc.model == DiscModel::polytropic) {
    index_ = disc.polytropic_index;
    atmosphere_ = 0.5 * std::pow(disc.beta, 1 / index_);
    core_ = 0.5;
  }
}

Stratification::Level Stratification::at(double potential) const {
  if (core_ == 0) return {potential, -potential / atmosphere_, atmosphere_, atmosphere_};
  // Solve core (e^u − 1) + n c² u + potential = 0 for u = ln(ρ/ρ_c)/n. The left side rises and is convex, so
  // after one step Newton's iterates fall steadily onto the root. The start is the polytrope's or the
  // atmosphere's own law.
  const double slope = index_ * atmosphere_;
  const double depth = core_ - potential;
  double u =
      std::min(0.0, depth > slope ? std::log(depth / core_) : std::log(slope / core_) + depth / slope - 1);
  for (int iteration = 0; iteration < 100; ++iteration) {
    const double step = (core_ * std::expm1(u) + slope * u + potential) / (core_ * std::exp(u) + slope);
    u -= step;
    if (std::abs(step) < 1e-8) break;  // The error left is below half the square of the step.
  }
  const double polytropic = core_ * std::exp(u);
  return {potential, index_ * u, atmosphere_ + polytropic / (index_ + 1), atmosphere_ + polytropic / index_};
}

}  // namespace discwave
