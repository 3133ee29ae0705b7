// The mode problem at fixed ω as one symmetric matrix. With D = d/dz − A and W = ω² − N², the equations of
// mode.hpp are
//   W y₁ + Dᵀ y₂ = 0        D y₁ + y₂/c² = λ y₂
// They are projected on spectral elements: y₁ is continuous and of degree p on each, y₂ of degree p − 1 and
// free to jump. Nothing here is shared with shooting, not even the naming: for a shift σ < 0, Sylvester's law
// of inertia gives the first mode above σ the index j = (0 if even, 1 if odd) minus the number of positive
// eigenvalues of W − Dᵀ (1/c² − σ)⁻¹ D.
#pragma once

#include <vector>

#include "linear/disc/column.hpp"
#include "linear/modes/mode_name.hpp"

namespace discwave {

/// An eigenvalue of the matrix, which may or may not be one of the column.
struct DiscreteMode {
  int index = 0;  ///< j
  double lambda = 0;
  double overlap_squared = 0;     ///< the square of `Mode::overlap`
  std::vector<double> roughness;  ///< on each element, the size of the last two Legendre terms of a unit y₂
};

/// Every eigenvalue, by rising index, on the elements between `edges` (from 0 to the wall) with p = `degree`,
/// which is at most 24. Throws NumericalError if a factorisation fails.
[[nodiscard]] std::vector<DiscreteMode> discrete_modes(const Column& column, double frequency, Parity parity,
                                                       const std::vector<double>& edges, int degree);

}  // namespace discwave
