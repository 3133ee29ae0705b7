// Shooting with a complex μ (see linear/disc/cooling.hpp). ỹ = y T^(−μ/2) obeys the equations of mode.hpp
// with
//   1/c² = (1 + (γ − 1) μ)/γT,        d ln ρ/dz → d ln ρ/dz + μ d ln T/dz
// in A and N², so all three coefficients are linear in μ. The mismatch of the shots from the mid-plane and
// the wall is their Wronskian F. At a mode, without complex conjugates,
//   δF = δλ ∫ỹ₂² dz − δ(ω²) ∫ỹ₁² dz + δμ ∫(2 A_μ ỹ₁ỹ₂ − (1/c²)_μ ỹ₂² + N²_μ ỹ₁²) dz.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "linear/disc/column.hpp"
#include "linear/modes/mode_name.hpp"

namespace discwave {

struct CooledTrial {
  std::complex<double> lambda;
  std::complex<double> frequency_squared;
  std::complex<double> relaxation;  ///< μ
};

/// F and its derivatives, for shots of unit size where they meet.
struct CooledMeeting {
  std::complex<double> mismatch;
  std::complex<double> per_lambda;
  std::complex<double> per_frequency_squared;
  std::complex<double> per_relaxation;
};

[[nodiscard]] CooledMeeting meet_cooled(const Column& column, Parity parity, const CooledTrial& trial,
                                        double height, double tolerance);

/// y₁ and y₂ themselves, with ∫|y₂|² dz = 1 from wall to wall. Their phase makes ∫ỹ₂² dz real, and Re y₂
/// positive at the wall.
struct CooledShape {
  struct Point {
    double log_amplitude;
    std::complex<double> y1;
    std::complex<double> y2;
  };
  std::vector<Point> points;
  double y1_squared = 0;  ///< ∫|y₁|² dz
};

/// At rising `heights` between 0 and the wall.
[[nodiscard]] CooledShape cooled_shape(const Column& column, Parity parity, const CooledTrial& trial,
                                       double meeting_height, std::span<const double> heights);

}  // namespace discwave
