#include "linear/response/elimination.hpp"

#define EIGEN_DONT_PARALLELIZE  // The matrices are too small to gain from threads.
#include <Eigen/LU>
#include <numeric>

namespace discwave::response {
namespace {

using Complex = std::complex<double>;

template <class T>
using RowMatrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <class T>
Eigen::Map<RowMatrix<T>> view(BasicField<T>& field) {
  return {field.values().data(), Eigen::Index(field.rows()), Eigen::Index(field.columns())};
}

template <class T>
Eigen::Map<const RowMatrix<T>> view(const BasicField<T>& field) {
  return {field.values().data(), Eigen::Index(field.rows()), Eigen::Index(field.columns())};
}

}  // namespace

void subtract_square(ComplexField& system, const Field& d, double scale) {
  Eigen::MatrixXd square = Eigen::MatrixXd::Zero(d.columns(), d.columns());
  square.selfadjointView<Eigen::Lower>().rankUpdate(view(d).transpose(), scale);
  for (std::size_t i = 0; i < d.columns(); ++i) {
    for (std::size_t j = 0; j < d.columns(); ++j) system(i, j) -= square(std::max(i, j), std::min(i, j));
  }
}

void subtract_product(ComplexField& system, const ComplexField& left, const ComplexField& right,
                      double scale) {
  const Eigen::MatrixXcd transposed = scale * view(left).transpose();
  const Eigen::MatrixXcd other = view(right);
  const Eigen::MatrixXcd product = transposed * other;
  view(system).leftCols(product.cols()) -= product;
}

Elimination eliminate(const ComplexField& system, std::size_t kept) {
  const std::size_t others = system.rows() - kept;
  const auto whole = view(system);
  Eigen::MatrixXcd coupling(others, kept + 1);
  coupling << whole.bottomLeftCorner(others, kept), whole.bottomRightCorner(others, 1);
  const Eigen::PartialPivLU<Eigen::MatrixXcd> factors(whole.block(kept, kept, others, others));
  const Eigen::MatrixXcd solved = factors.solve(coupling);
  const Eigen::MatrixXcd feedback = whole.block(0, kept, kept, others);
  Eigen::MatrixXcd reduced(kept, kept + 1);
  reduced << whole.topLeftCorner(kept, kept), whole.topRightCorner(kept, 1);
  reduced.noalias() -= feedback * solved;

  Elimination result{ComplexField(kept, kept + 1), ComplexField(others, kept + 1)};
  view(result.reduced) = reduced;
  view(result.dependence) = -solved;
  return result;
}

std::vector<Complex> restore(const ComplexField& dependence, std::span<const Complex> kept) {
  std::vector<Complex> all(kept.begin(), kept.end());
  for (std::size_t i = 0; i < dependence.rows(); ++i) {
    const auto row = dependence.row(i);
    all.push_back(std::inner_product(kept.begin(), kept.end(), row.begin(), row.back()));
  }
  return all;
}

}  // namespace discwave::response
