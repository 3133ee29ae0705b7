#include "linear/modes/spectral_elements.hpp"

#ifndef EIGEN_DONT_PARALLELIZE
#define EIGEN_DONT_PARALLELIZE  // The caller decides how many threads work.
#endif

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>
#include <boost/math/quadrature/gauss.hpp>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

using Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

struct Node {
  double height;
  double weight;
};

template <unsigned Points>
void add_gauss_nodes(double bottom, double top, std::vector<Node>& nodes) {
  using Rule = boost::math::quadrature::gauss<double, Points>;
  const double half = (top - bottom) / 2;
  for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
    const double offset = half * Rule::abscissa()[i];
    nodes.push_back({bottom + half + offset, half * Rule::weights()[i]});
    if (offset > 0) nodes.push_back({bottom + half - offset, half * Rule::weights()[i]});
  }
}

/// A Gauss rule on each smooth piece of an element.
std::vector<Node> quadrature(const Column& column, double bottom, double top) {
  std::vector<Node> nodes;
  auto joint = std::ranges::upper_bound(column.joints(), bottom);
  for (double from = bottom; from < top; ++joint) {
    const double to = std::min(*joint, top);
    (to - from < (top - bottom) / 500 ? add_gauss_nodes<7> : add_gauss_nodes<30>)(from, to, nodes);
    from = to;
  }
  return nodes;
}

/// The bases at one point of an element. That of y₂ is orthonormal. That of y₁ is the lower end's hat
/// function, then integrated Legendre polynomials, which vanish at both ends, then the upper end's hat.
struct Bases {
  explicit Bases(Index degree) : legendre(degree + 1), y1(degree + 1), y1_slope(degree + 1), y2(degree) {}

  /// `x` runs from −1 to 1 across an element of length 2 · `half`.
  void move_to(double x, double half) {
    const Index degree = y2.size();
    legendre[0] = 1;
    legendre[1] = x;
    for (Index n = 1; n < degree; ++n) {
      legendre[n + 1] = ((2.0 * n + 1) * x * legendre[n] - n * legendre[n - 1]) / (n + 1.0);
      y1[n] = (legendre[n + 1] - legendre[n - 1]) / std::sqrt(4.0 * n + 2);
      y1_slope[n] = legendre[n] * std::sqrt(n + 0.5) / half;
    }
    y1[0] = (1 - x) / 2;
    y1[degree] = (1 + x) / 2;
    y1_slope[0] = -0.5 / half;
    y1_slope[degree] = 0.5 / half;
    for (Index n = 0; n < degree; ++n) y2[n] = legendre[n] * std::sqrt((n + 0.5) / half);
  }

  Vector legendre;
  Vector y1;
  Vector y1_slope;
  Vector y2;
};

/// One element's part of each operator.
struct Element {
  Matrix restoring;   ///< W
  Matrix derivative;  ///< D
  Matrix compliance;  ///< 1/c²
  Vector root_density;
  Matrix resolvent;  ///< E = (1/c² − σ)⁻¹
  Matrix coupling;   ///< E D
};

Element project(const Column& column, double frequency, double bottom, double top, Index degree,
                double shift) {
  Element element{Matrix::Zero(degree + 1, degree + 1), Matrix::Zero(degree, degree + 1),
                  Matrix::Zero(degree, degree), Vector::Zero(degree)};
  Bases bases(degree);
  const double half = (top - bottom) / 2;
  for (const Node& node : quadrature(column, bottom, top)) {
    bases.move_to((node.height - bottom) / half - 1, half);
    const Column::Gas gas = column.at(node.height);
    const double a = node.height / gas.sound_squared + gas.density_gradient / 2;
    const double w = frequency * frequency - gas.buoyancy_squared;
    for (Index n = 0; n <= degree; ++n) {
      element.restoring.col(n) += node.weight * w * bases.y1[n] * bases.y1;
      element.derivative.col(n) += node.weight * (bases.y1_slope[n] - a * bases.y1[n]) * bases.y2;
      if (n < degree) element.compliance.col(n) += node.weight / gas.sound_squared * bases.y2[n] * bases.y2;
    }
    element.root_density += node.weight * std::exp(gas.log_density / 2) * bases.y2;
  }
  const Matrix identity = Matrix::Identity(degree, degree);
  element.resolvent = Eigen::LLT<Matrix>(Matrix(element.compliance - shift * identity)).solve(identity);
  element.coupling = element.resolvent * element.derivative;
  return element;
}

/// (S − σ)⁻¹, where S y₂ = λ y₂ is the problem without y₁. Unlike S it is bounded where W = 0.
struct Inverse {
  Matrix matrix;
  Matrix y1_of_y2;  ///< y₁ = (σ − λ) · this · y₂, with rows for both ends of the column
  int positive_pivots = 0;
};

/// Element e holds the y₂ unknowns from e·p, and the y₁ unknowns from e·p to (e + 1)·p.
Inverse invert(const std::vector<Element>& elements, Parity parity) {
  const Index degree = elements.front().compliance.rows();
  const Index size = degree * static_cast<Index>(elements.size());
  const auto is_pinned = [&](Index row) { return row == size || (row == 0 && parity == Parity::even); };

  // A pinned y₁ keeps a row of its own, with a negative pivot that is not counted.
  std::vector<Eigen::Triplet<double, Index>> entries{{size, size, -1.0}};
  if (is_pinned(0)) entries.emplace_back(0, 0, -1.0);
  Matrix sources = Matrix::Zero(size + 1, size);
  Index first = 0;
  for (const Element& element : elements) {
    const Matrix reduced = element.restoring - Matrix(element.derivative.transpose()) * element.coupling;
    for (Index row = 0; row <= degree; ++row) {
      if (is_pinned(first + row)) continue;
      sources.row(first + row).segment(first, degree) = element.coupling.col(row).transpose();
      for (Index other = 0; other <= row; ++other) {
        if (!is_pinned(first + other)) entries.emplace_back(first + row, first + other, reduced(row, other));
      }
    }
    first += degree;
  }
  Eigen::SparseMatrix<double> reduced(size + 1, size + 1);
  reduced.setFromTriplets(entries.begin(), entries.end());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>, Eigen::Lower, Eigen::NaturalOrdering<int>> factors(
      reduced);
  if (factors.info() != Eigen::Success) throw NumericalError("the spectral method met a singular matrix");

  Inverse inverse{Matrix(size, size), factors.solve(sources)};
  const Vector pivots = factors.vectorD();
  for (const double pivot : pivots) inverse.positive_pivots += pivot > 0 ? 1 : 0;
  first = 0;
  for (const Element& element : elements) {
    inverse.matrix.middleRows(first, degree) =
        element.coupling * Matrix(inverse.y1_of_y2.middleRows(first, degree + 1));
    inverse.matrix.block(first, first, degree, degree) += element.resolvent;
    first += degree;
  }
  return inverse;
}

/// Each column of `y1` and `y2` is a mode. λ is its Rayleigh quotient, which keeps the digits that 1/(λ − σ)
/// loses when λ is large.
std::vector<DiscreteMode> measure(const std::vector<Element>& elements, const Matrix& y1, const Matrix& y2) {
  const Index degree = elements.front().compliance.rows();
  std::vector<DiscreteMode> modes(y2.cols());
  Vector overlaps = Vector::Zero(y2.cols());
  Index first = 0;
  for (const Element& element : elements) {
    const Matrix displacement = y1.middleRows(first, degree + 1);
    const Matrix pressure = y2.middleRows(first, degree);
    const Matrix restored = element.restoring * displacement;
    const Matrix stretched = element.derivative * displacement;
    const Matrix compressed = element.compliance * pressure;
    for (Index m = 0; m < y2.cols(); ++m) {
      modes[m].lambda += displacement.col(m).dot(restored.col(m)) +
                         2 * pressure.col(m).dot(stretched.col(m)) + pressure.col(m).dot(compressed.col(m));
      modes[m].roughness.push_back(std::hypot(pressure(degree - 1, m), pressure(degree - 2, m)));
      overlaps[m] += element.root_density.dot(pressure.col(m));
    }
    first += degree;
  }
  for (Index m = 0; m < y2.cols(); ++m) modes[m].overlap_squared = 2 * overlaps[m] * overlaps[m];
  return modes;
}

}  // namespace

std::vector<DiscreteMode> discrete_modes(const Column& column, double frequency, Parity parity,
                                         const std::vector<double>& edges, int degree) {
  // Any σ < 0 will do. It moves with the degree, so that two solutions do not share their rounding errors.
  const double shift = -degree / (23 * column.at(0).sound_squared);
  std::vector<Element> elements;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    elements.push_back(project(column, frequency, edges[i - 1], edges[i], degree, shift));
  }
  const Inverse inverse = invert(elements, parity);
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(inverse.matrix);
  if (solver.info() != Eigen::Success)
    throw NumericalError("the spectral method's eigenvalues did not converge");

  const Vector& reciprocals = solver.eigenvalues();  // 1/(λ − σ), rising
  const Index size = reciprocals.size();
  Matrix y1 = inverse.y1_of_y2 * solver.eigenvectors();
  for (Index m = 0; m < size; ++m) y1.col(m) /= -reciprocals[m];
  std::vector<DiscreteMode> modes = measure(elements, y1, solver.eigenvectors());

  const int first_above = (parity == Parity::even ? 0 : 1) - inverse.positive_pivots;
  for (Index m = 0; m < size; ++m) {
    modes[m].index = first_above + static_cast<int>(reciprocals[m] < 0 ? -1 - m : size - 1 - m);
    if (parity == Parity::odd) modes[m].overlap_squared = 0;
  }
  std::ranges::sort(modes, {}, &DiscreteMode::index);
  return modes;
}

}  // namespace discwave
