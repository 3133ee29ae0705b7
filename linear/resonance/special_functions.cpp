#include "linear/resonance/special_functions.hpp"

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/airy.hpp>
#include <cmath>
#include <numbers>

namespace discwave {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;
using DoublePrecision = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

/// ∫ exp(−tⁿ/n − ct) dt and ∫ t exp(−tⁿ/n − ct) dt over t > 0, for n = `power` and |arg c| ≤ π/3. The
/// oscillating integrals that define the solutions take this form on a turned contour.
std::array<Complex, 2> damped_integrals(int power, Complex c) {
  using Rule = boost::math::quadrature::gauss<double, 20>;
  constexpr int panels = 6;
  constexpr double decay = 40;  // e⁻⁴⁰ is below rounding.
  const double end = 1 / std::max(std::pow(power * decay, -1.0 / power), c.real() / decay);
  const double half = end / (2 * panels);
  std::array<Complex, 2> sums{};
  for (int panel = 0; panel < panels; ++panel) {
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      for (const double side : {-1.0, 1.0}) {
        const double t = half * (2 * panel + 1 + side * Rule::abscissa()[i]);
        const Complex term = half * Rule::weights()[i] * std::exp(-std::pow(t, power) / power - c * t);
        sums[0] += term;
        sums[1] += t * term;
      }
    }
  }
  return sums;
}

}  // namespace

ValueAndSlope scorer_gi(double x) {
  if (x < 0) {
    // Gi = Bi − Hi, with π Hi(x) = ∫ exp(−t³/3 + xt) dt.
    const auto hi = damped_integrals(3, -x);
    return {boost::math::airy_bi(x, DoublePrecision()) - hi[0].real() / pi,
            boost::math::airy_bi_prime(x, DoublePrecision()) - hi[1].real() / pi};
  }
  // π Gi(x) = Im ∫ exp(i(t³/3 + xt)) dt, taken along arg t = π/6.
  const Complex turn = std::polar(1.0, pi / 6);
  const Complex rate = Complex(0, -1) * turn;
  const auto integrals = damped_integrals(3, x * rate);
  return {std::imag(turn * integrals[0]) / pi, -std::imag(turn * rate * integrals[1]) / pi};
}

StandardSolution airy_solution(double x) {
  const ValueAndSlope gi = scorer_gi(-x);
  // Boost overflows on the way to an Ai that is below 1e-280.
  const ValueAndSlope ai = x < -100 ? ValueAndSlope{0, 0}
                                    : ValueAndSlope{boost::math::airy_ai(-x, DoublePrecision()),
                                                    boost::math::airy_ai_prime(-x, DoublePrecision())};
  return {-pi * Complex(gi.value, ai.value), pi * Complex(gi.slope, ai.slope)};
}

StandardSolution fresnel_solution(double x) {
  // tail = e^(−ix²/2) ∫ e^(it²/2) dt from |x| to ∞, taken along arg(t − |x|) = π/4.
  const Complex turn = std::polar(1.0, pi / 4);
  const Complex tail = turn * damped_integrals(2, std::abs(x) / turn)[0];
  const Complex wave = -std::sqrt(pi / 2) * turn * std::polar(1.0, x * x / 2);
  const StandardSolution outside{wave + tail.imag(), Complex(0, 1) * wave - tail.real()};
  return x >= 0 ? outside : StandardSolution{-std::conj(outside.value), -std::conj(outside.slope)};
}

}  // namespace discwave
