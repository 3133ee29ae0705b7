// The two standard solutions at a resonance (Bate et al. 2002, Appendix B2 and B3), for a time dependence
// e^(−iωt). Each is good to 1e-10 for |x| ≤ 50.
#pragma once

#include <complex>

namespace discwave {

struct ValueAndSlope {
  double value;
  double slope;
};

/// Scorer's function Gi and its derivative: the solution of w″ − xw = −1/π that decays as 1/πx for x → +∞.
[[nodiscard]] ValueAndSlope scorer_gi(double x);

struct StandardSolution {
  std::complex<double> value;  ///< y
  /// y′ for the Airy solution and y′/x for the Fresnel one. The flux is proportional to Im(y* · slope).
  std::complex<double> slope;
};

/// y = −π [Gi(−x) + i Ai(−x)], which solves xy + y″ = 1 and tends to 1/x − √π x^(−1/4) e^(i(2x^(3/2)/3 +
/// π/4)).
[[nodiscard]] StandardSolution airy_solution(double x);

/// The solution of xy + (y′/x)′ = 1 that tends to 1/x − √(π/2) e^(i(x²/2 + π/4)), and has y(−x) = −y*(x).
[[nodiscard]] StandardSolution fresnel_solution(double x);

}  // namespace discwave
