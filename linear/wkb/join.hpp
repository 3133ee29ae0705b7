// How a WKB wave is carried through its resonance. The standard solution's x is defined from the WKB phase Φ,
// as 2x^(3/2)/3 = |Φ| (Airy) or x²/2 = |Φ| (Fresnel), so that both have the same phase everywhere. The factor
// x^(∓1/4) e^(i(|Φ| + π/4)) of the WKB wave is then replaced by the standard solution or its slope.
#pragma once

#include <complex>
#include <vector>

#include "linear/resonance/resonance.hpp"

namespace discwave::wkb {

class Join {
 public:
  explicit Join(Resonance::Kind kind);

  /// The standard solution holds alone for |x| < `start`, and has faded out at |x| = `end`. The first
  /// maximum of |y|, which sets M_r, lies near x = 2.
  static constexpr double start = 2;
  static constexpr double end = 3;

  [[nodiscard]] double coordinate(double phase) const;

  /// x^(1/4) for the Airy solution, and 1 for the Fresnel one.
  [[nodiscard]] double swelling(double x) const;

  /// For x ≥ `end`, the value is e^(i(|Φ| + π/4))/swelling and the slope e^(i(|Φ| + π/4)) · swelling; for
  /// x ≤ −`end` both are 0. In between, the value is −y over the size of its wave, and the slope likewise.
  [[nodiscard]] StandardSolution at(double x) const;

 private:
  bool airy_;
  std::vector<double> nodes_;
  std::vector<StandardSolution> solution_;
};

}  // namespace discwave::wkb
