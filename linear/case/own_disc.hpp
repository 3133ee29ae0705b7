// A disc that a program supplies.
#pragma once

#include <functional>

#include "linear/case/case.hpp"

namespace discwave {

/// In the code's units, with GM = 1. Both must be smooth and positive.
struct OwnDisc {
  /// p/ρ at the cylindrical radius R and the height z ≥ 0. The aspect ratio is its root at R = 1 and z = 0.
  std::function<double(double radius, double height)> temperature;
  /// In any unit, and before the case's tapers. Without it, the power law of `disc.density_slope`.
  std::function<double(double radius)> midplane_density;
};

/// `base` with this disc in place of its own. The functions are sampled over the wedge, twelve times in a
/// scale height, so the case can be stored and resumed like any other. Throws InputError for a value that is
/// not positive.
[[nodiscard]] Case with_disc(const Case& base, const OwnDisc& disc);

}  // namespace discwave
