// Where sound would go if it were merely refracted (the last figure of Bate et al. 2002): the rays of ω =
// c|k|,
//   dx/ds = n,   dn/ds = −(∇ − n n·∇) ln c,
// with n the unit normal of the wavefront and s the length along the ray.
#pragma once

#include <vector>

#include "linear/case/case.hpp"

namespace discwave {

/// Points along one ray, in cylindrical coordinates.
struct Ray {
  std::vector<double> radius;  ///< R
  std::vector<double> height;  ///< z
};

/// The ray that leaves (R, z) horizontally and outward, followed until it leaves the case's wedge.
[[nodiscard]] Ray acoustic_ray(const Case& setup, double radius, double height);

/// `count` rays from a vertical wavefront at the resonance, which start evenly spaced over 0 < z < H.
/// Those below the mid-plane are their mirror images.
[[nodiscard]] std::vector<Ray> acoustic_rays(const Case& setup, int count = 9);

}  // namespace discwave
