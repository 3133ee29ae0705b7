#include "linear/response/polynomials.hpp"

#include <gsl/gsl_integration.h>

#include <cmath>
#include <memory>

namespace discwave::response {

Quadrature gauss_legendre(int count) {
  const std::unique_ptr<gsl_integration_glfixed_table, void (*)(gsl_integration_glfixed_table*)> table(
      gsl_integration_glfixed_table_alloc(count), gsl_integration_glfixed_table_free);
  Quadrature rule{std::vector<double>(count), std::vector<double>(count)};
  for (int i = 0; i < count; ++i) {
    gsl_integration_glfixed_point(-1, 1, i, &rule.points[i], &rule.weights[i], table.get());
  }
  return rule;
}

std::vector<double> legendre(int count, double x) {
  std::vector<double> values(count);
  double before = 0;
  double current = 1;
  for (int n = 0; n < count; ++n) {
    values[n] = current * std::sqrt(n + 0.5);
    const double next = ((2 * n + 1) * x * current - n * before) / (n + 1);
    before = current;
    current = next;
  }
  return values;
}

std::vector<double> joined_basis(int degree, double x) {
  const auto plain = legendre(degree + 1, x);
  std::vector<double> values(degree + 1);
  values[0] = (1 - x) / 2;
  values[1] = (1 + x) / 2;
  for (int n = 2; n <= degree; ++n) {
    values[n] =
        (plain[n] / std::sqrt(2 * n + 1) - plain[n - 2] / std::sqrt(2 * n - 3)) / std::sqrt(2 * n - 1);
  }
  return values;
}

std::vector<double> joined_slopes(int degree, double x) {
  auto slopes = legendre(degree, x);
  slopes[0] = 0.5;
  slopes.insert(slopes.begin(), -0.5);
  return slopes;
}

}  // namespace discwave::response
