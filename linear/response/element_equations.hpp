// The Galerkin equations of one element, for the weak form in medium.hpp.
//
// A filter adds a drag on the highest polynomial in each direction. It leaves a resolved wave alone, and
// absorbs one that has become too short for the mesh, which would otherwise be reflected.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "linear/response/expansion.hpp"
#include "linear/response/polynomials.hpp"

namespace discwave::response {

/// The Gauss points of an element, with the medium at them.
struct Patch {
  Pair<double> half_width{};
  BasicField<Medium::Point> points;  ///< indexed (ln r, latitude)
  bool cools = false;
};

/// The coefficients of equations in which Y is an unknown of its own. For every Z and Q,
///   ∫ [Z·(M X + B Y + f) − (c/r) Y (∇·Z + α_Z·Z)] = 0,        ∫ Q [C Y + (c/r)(∇·X + α_X·X) + g] = 0.
struct MixedPoint {
  Pair<Pair<std::complex<double>>> inertia;    ///< M
  Pair<std::complex<double>> coupling;         ///< B
  Pair<std::complex<double>> force;            ///< f
  Pair<std::complex<double>> test_expansion;   ///< α_Z
  Pair<std::complex<double>> trial_expansion;  ///< α_X
  std::complex<double> compliance;             ///< C
  std::complex<double> source;                 ///< g
  double sound_rate;                           ///< c/r
};

/// The unknowns of an element are the coefficients of X. The first 4p lie on its faces, p on each: inner,
/// outer, lower, upper. The others belong to the element alone.
class ElementEquations {
 public:
  ElementEquations(int degree, double frequency);

  [[nodiscard]] std::size_t size() const { return 2 * degree_ * (degree_ + 1); }
  [[nodiscard]] const Quadrature& quadrature() const { return quadrature_; }

  /// The weak form without the term in Y, as an operator on (unknowns, 1): the last column is the forcing.
  [[nodiscard]] ComplexField inertia(const Patch& patch) const;

  /// The matrix that gives the coefficients of Y from the unknowns.
  [[nodiscard]] Field compression(const Patch& patch) const;

  /// The same with cooling: for the solution, or for the `test` function.
  [[nodiscard]] ComplexField cooled_compression(const Patch& patch, bool test) const;

  /// The element that the solved `unknowns` describe.
  [[nodiscard]] Element element(const Patch& patch, std::span<const std::complex<double>> unknowns) const;

  /// Those equations, for the unknowns of X and then of Y. X is a velocity, and the filter's drag is in
  /// proportion to `frequency`.
  [[nodiscard]] ComplexField mixed_system(Pair<double> half_width, const BasicField<MixedPoint>& points,
                                          double frequency) const;
  [[nodiscard]] Element mixed_element(std::span<const std::complex<double>> unknowns) const;

  /// The forcing's work less the losses, per unit ln r at each Gauss point in ln r, in this element and its
  /// mirror image.
  [[nodiscard]] std::vector<double> net_power(const Patch& patch, const Element& element) const;

 private:
  /// Products of a function of ln r and one of latitude. The tables are indexed (function, Gauss point).
  struct Basis {
    Pair<Field> table;
    std::vector<std::size_t> index;  ///< the number of each product, with the second function running fastest
  };

  [[nodiscard]] Pair<ComplexField> displacement_of(std::span<const std::complex<double>> unknowns) const;

  /// Adds ∫ weight · test · trial over the reference square to `matrix`.
  template <class T, class Weight>
  void add_form(BasicField<T>& matrix, const Basis& test, const Basis& trial, Weight weight) const;

  std::size_t degree_;
  double frequency_;
  Quadrature quadrature_;
  Pair<Basis> displacement_;
  Pair<Basis> slope_;  ///< of each component along its own direction
  Basis pressure_;
  Basis unity_;

  struct Entry {
    std::size_t row;
    std::size_t column;
    double value;
  };
  Pair<std::vector<Entry>> filter_;  ///< ∫|X|² of the part that is of highest degree in each direction
};

}  // namespace discwave::response
