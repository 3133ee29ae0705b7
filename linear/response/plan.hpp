// What is decided before solving, from rough dispersion relations: where absorption must be added, and the
// first mesh.
#pragma once

#include <vector>

#include "linear/response/axis.hpp"
#include "linear/response/medium.hpp"
#include "linear/response/response.hpp"

namespace discwave::response {

struct Plan {
  std::vector<Absorber> absorbers;
  std::vector<AddedAbsorption> notes;
  std::array<double, 2> unaltered_range{};
  double lid = 0;  ///< as for `Medium`
};

/// Adds an absorber on either side of the resonance if the waves become too short there, if nothing would
/// absorb them, or if `options` asks for one. Adds a lid if nothing would absorb the waves that climb into a
/// corona.
[[nodiscard]] Plan plan_absorption(const Case& setup, const ResponseOptions& options,
                                   const char* why_open = "no wave was to return from there");

/// The latitude of the wall, or a lower one if the gas is too thin before that to compute with.
[[nodiscard]] double top_latitude(const Case& setup);

/// A mesh that follows the equilibrium and has about one element for each wavelength.
[[nodiscard]] Mesh first_mesh(const Medium& medium, double resolution);

/// Throws InputError unless a factor on the number of elements is from 0.5 to 3.
void require_valid_resolution(double resolution);

}  // namespace discwave::response
