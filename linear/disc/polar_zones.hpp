// Where a case's zones stand in θ.
//
// Fitted zones are placed by one rule, from the disc at rest. Their number per unit height, over that of even
// zones, is
//
//   n = n₀ + min(A ρ^(1/3) √(Ω²/c² + 1/h²),  c_max/c − n₀),         n₀ = 1/3,
//
// with ρ over its mid-plane value, c the speed of sound, and h the density scale height. The root is the
// inverse of the shortest length over which a wave of about the orbital frequency changes; it peaks at a cold
// surface, where waves are channelled. The power of ρ gives up gas that is too thin to carry a wave. The
// second term keeps sound from crossing any zone faster than it crosses the hottest even one, so the time
// step at rest is no shorter. n₀ keeps the atmosphere resolved, and A makes the mean of n equal 1.
//
// A disc whose column changes with radius gets the mean of the first term over its wedge, and the least of
// the second. n does not depend on the number of zones, so a second-order scheme stays so.
//
// A stored case or checkpoint means this very rule: a change to it needs a new word for grid.polar_spacing.
#pragma once

#include <vector>

#include "linear/case/case.hpp"

namespace discwave {

/// The latitudes π/2 − θ of the N_θ + 1 faces, falling from the upper wall to the lower, and symmetric to the
/// bit. A zone's centre is midway between its faces.
[[nodiscard]] std::vector<double> polar_faces(const Case& setup);

/// The distance that each point of an axis stands for: half of that between its neighbours.
[[nodiscard]] std::vector<double> widths_along(const std::vector<double>& axis);

}  // namespace discwave
