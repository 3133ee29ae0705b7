// What the amplitudes at the forcing frequency say about the equations that a code has solved. None of it
// depends on which waves are present, or on what has reflected them. All need `first_harmonic`.
#pragma once

#include <vector>

#include "compare/measures/measures.hpp"

namespace discwave {

/// At each of `profiles.radius` and per unit r: the work that the case's forcing does on the measured motion,
/// less what the case's drag, sponge and cooling take from it. In a linear wave that is d(flux)/dr.
[[nodiscard]] std::vector<double> linear_power(const RunResult& wave);

/// The γ in Δp/p = −γ ∇·ξ, by regression of each side on the other. Both are first averaged over about a
/// scale height, since differences between zones miss the narrow beams of g and r modes. Errors in either
/// side bias the two regressions in opposite ways, so they bracket the true value.
struct AdiabaticIndex {
  double least;
  double greatest;
};
[[nodiscard]] AdiabaticIndex adiabatic_index(const RunResult& wave, Interval range);

}  // namespace discwave
