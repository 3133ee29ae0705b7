#include "linear/response/expansion.hpp"

#include <numeric>

#include "linear/response/polynomials.hpp"

namespace discwave::response {
namespace {

using Complex = std::complex<double>;

template <class T>
T sum(std::span<const T> coefficients, const std::vector<double>& basis) {
  return std::inner_product(basis.begin(), basis.end(), coefficients.begin(), T{});
}

/// Adds the rows of `coefficients`, weighted by `basis`, to `total`.
void add_rows(std::span<Complex> total, const ComplexField& coefficients, const std::vector<double>& basis) {
  for (std::size_t i = 0; i < basis.size(); ++i) {
    for (std::size_t j = 0; j < total.size(); ++j) total[j] += basis[i] * coefficients(i, j);
  }
}

}  // namespace

double Expansion::flux_at(double log_radius) const {
  const auto place = mesh.shells.locate(log_radius);
  return sum(flux.row(place.element), joined_basis(degree + 1, place.local));
}

std::size_t Expansion::unknowns() const { return 3 * elements.values().size() * degree * degree; }

Stencil::Stencil(const Axis& axis, int degree, double position) {
  const auto place = axis.locate(position);
  element = place.element;
  plain = legendre(degree, place.local);
  joined = joined_basis(degree, place.local);
}

Sphere::Sphere(const Expansion& expansion, double log_radius) {
  const Stencil radial(expansion.mesh.shells, expansion.degree, log_radius);
  const std::size_t bands = expansion.mesh.bands.size();
  displacement_ = {ComplexField(bands, radial.plain.size()), ComplexField(bands, radial.joined.size())};
  pressure_ = ComplexField(bands, radial.plain.size());
  for (std::size_t band = 0; band < bands; ++band) {
    const Element& element = expansion.elements(radial.element, band);
    add_rows(displacement_[0].row(band), element.displacement[0], radial.joined);
    add_rows(displacement_[1].row(band), element.displacement[1], radial.plain);
    add_rows(pressure_.row(band), element.pressure, radial.plain);
  }
}

Amplitudes Sphere::at(const Stencil& latitude) const {
  return {{sum(displacement_[0].row(latitude.element), latitude.plain),
           sum(displacement_[1].row(latitude.element), latitude.joined)},
          sum(pressure_.row(latitude.element), latitude.plain)};
}

}  // namespace discwave::response
