// The polynomials in which the response is expanded on each element, as functions of −1 ≤ x ≤ 1.
#pragma once

#include <vector>

namespace discwave::response {

/// Gauss–Legendre points, in rising order, and their weights.
struct Quadrature {
  std::vector<double> points;
  std::vector<double> weights;
};

[[nodiscard]] Quadrature gauss_legendre(int count);

/// The first `count` Legendre polynomials, scaled to be orthonormal.
[[nodiscard]] std::vector<double> legendre(int count, double x);

/// (1 − x)/2, (1 + x)/2, and then the integrals from −1 of the orthonormal polynomials of degree 1 to
/// `degree` − 1, which vanish at both ends. Neighbouring elements join by sharing the first two coefficients.
[[nodiscard]] std::vector<double> joined_basis(int degree, double x);

/// The derivatives of `joined_basis`.
[[nodiscard]] std::vector<double> joined_slopes(int degree, double x);

}  // namespace discwave::response
