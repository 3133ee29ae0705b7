// Dense linear algebra for the response. A system is a matrix [K | b] that stands for K x + b = 0.
#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "linear/io/field.hpp"

namespace discwave::response {

/// Subtracts `scale` DᵀD from K.
void subtract_square(ComplexField& system, const Field& d, double scale);

/// Subtracts `scale` LᵀR from K.
void subtract_product(ComplexField& system, const ComplexField& left, const ComplexField& right,
                      double scale);

struct Elimination {
  ComplexField reduced;     ///< the system for the unknowns that are kept
  ComplexField dependence;  ///< gives the others from (kept unknowns, 1)
};

/// Eliminates all but the first `kept` unknowns, by LU factorisation with partial pivoting.
[[nodiscard]] Elimination eliminate(const ComplexField& system, std::size_t kept);

/// All the unknowns, from those that were kept.
[[nodiscard]] std::vector<std::complex<double>> restore(const ComplexField& dependence,
                                                        std::span<const std::complex<double>> kept);

}  // namespace discwave::response
