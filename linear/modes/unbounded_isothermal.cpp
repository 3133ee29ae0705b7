#include "linear/modes/unbounded_isothermal.hpp"

#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

void require_confined(double gamma, const ModeName& name) {
  if (!(gamma >= 1 && gamma < 2)) {
    throw InputError(
        fmt::format("an isothermal disc without walls confines fe only if 1 ≤ γ < 2, not {:g}", gamma));
  }
  if (name.family == Family::g) throw InputError("an isothermal disc without walls confines no g modes");
}

double lambda_with_nodes(double gamma, int nodes, double frequency) {
  // The lesser root of the relation squared; the other one has q < 0.
  const double squared = frequency * frequency;
  const double buoyancy = (gamma - 1) / gamma;
  const double left = 0.5 + (squared - 1) / gamma;
  const double m = 2.0 * nodes + 1;
  const double middle = 2 * left * squared - m * m * buoyancy;
  const double spread =
      m * std::sqrt(std::pow(m * buoyancy, 2) - 4 * left * squared * buoyancy + squared * squared);
  return middle > 0 ? 2 * (left * left - m * m / 4) / (middle + spread)
                    : (middle - spread) / (2 * squared * squared);
}

/// The share of the even r mode of order k + 1. `factorials` is n!/(2ⁿ k!²), with n = 2k + 1.
double r_fraction(double gamma, int k, double factorials) {
  const int nodes = 2 * k + 1;
  const double buoyancy = (gamma - 1) / gamma;
  const double q = std::sqrt(0.25 - lambda_with_nodes(gamma, nodes, 1) * buoyancy);
  const double s = 0.5 + 0.25 / q;
  const double a = 1 / gamma - 0.5;
  const double norm = (nodes + 0.5) * (q + a * a / q) + a;
  return buoyancy * buoyancy * factorials * std::pow(1 / s - 1, 2 * k) /
         (std::numbers::sqrt2 * std::pow(q, 1.5) * std::pow(s, 3) * norm);
}

double next_factorials(double factorials, int k) { return factorials * (2.0 * k + 3) / (2.0 * k + 2); }

}  // namespace

double unbounded_isothermal_lambda(double gamma, const ModeName& name, double frequency) {
  require_confined(gamma, name);
  if (name == ModeName{}) return 1 / gamma;
  return lambda_with_nodes(gamma, -2 * phase_index(name) - (name.parity == Parity::even ? 1 : 0), frequency);
}

double unbounded_isothermal_fraction(double gamma, const ModeName& name) {
  require_confined(gamma, name);
  if (name.parity == Parity::odd) return 0;
  if (name.family == Family::f) return std::sqrt(gamma * (2 - gamma));
  double factorials = 0.5;
  for (int k = 0; k + 1 < name.order; ++k) factorials = next_factorials(factorials, k);
  return r_fraction(gamma, name.order - 1, factorials);
}

double unbounded_isothermal_r_share(double gamma) {
  require_confined(gamma, {});
  constexpr int terms = 5000;
  double sum = 0;
  double last = 0;
  double factorials = 0.5;
  for (int k = 0; k < terms; ++k) {
    last = r_fraction(gamma, k, factorials);
    sum += last;
    factorials = next_factorials(factorials, k);
  }
  return sum + last * terms / 2;  // The terms fall as the cube of the order.
}

}  // namespace discwave
