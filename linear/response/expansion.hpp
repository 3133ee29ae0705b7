// The response on one mesh, in Raviart–Thomas elements of degree p. Each component of X has degree p and is
// continuous along its own direction, and has degree p − 1 and may jump across it; Y has degree p − 1.
#pragma once

#include <complex>
#include <vector>

#include "linear/io/field.hpp"
#include "linear/response/axis.hpp"
#include "linear/response/medium.hpp"

namespace discwave::response {

/// The coefficients on one element, indexed (function of ln r, function of latitude).
struct Element {
  Pair<ComplexField> displacement;  ///< X_r in joined_basis × legendre, X_φ in legendre × joined_basis
  ComplexField pressure;            ///< Y in legendre × legendre
  /// The power that the filter takes from the highest polynomial in ln r and in latitude. It is small where
  /// the solution is resolved.
  Pair<double> filtered{};
  ComplexField test_pressure;  ///< with cooling, the Y of the test function X*; else empty
};

struct Expansion {
  Mesh mesh;
  int degree = 0;
  BasicField<Element> elements;  ///< indexed (shell, band)
  /// The energy flux, as the integral from the inner wall of the forcing's work less the losses: for each
  /// shell, its coefficients in joined_basis(degree + 1). It converges twice as fast as the fields do.
  Field flux;

  [[nodiscard]] double flux_at(double log_radius) const;
  [[nodiscard]] std::size_t unknowns() const;
};

/// X and Y at one point.
struct Amplitudes {
  Pair<std::complex<double>> displacement;
  std::complex<double> pressure;
};

/// The polynomials at one place on an axis.
struct Stencil {
  Stencil(const Axis& axis, int degree, double position);

  std::size_t element;
  std::vector<double> plain;
  std::vector<double> joined;
};

/// An expansion on one sphere, as a function of latitude.
class Sphere {
 public:
  Sphere(const Expansion& expansion, double log_radius);

  [[nodiscard]] Amplitudes at(const Stencil& latitude) const;

 private:
  Pair<ComplexField> displacement_;  ///< indexed (band, function of latitude)
  ComplexField pressure_;
};

}  // namespace discwave::response
