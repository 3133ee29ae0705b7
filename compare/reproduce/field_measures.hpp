// Numbers that the paper reads off its maps. Each needs a result with its fields.
#pragma once

#include "compare/measures/measures.hpp"

namespace discwave {

/// The slope of the least-squares line through the points; NaN for fewer than two.
[[nodiscard]] double fitted_slope(const std::vector<double>& x, const std::vector<double>& y);

/// a in M ∝ exp(a z²/H²), fitted below z = 2H to the mean over `range` of ln(M/M_mid-plane).
[[nodiscard]] double mach_growth_with_height(const RunResult& result, Interval range);

/// The r.m.s. z/H of the wave energy within 5% of `radius`.
[[nodiscard]] double energy_height(const RunResult& result, double radius);

/// d ln λ/d ln r of an even r mode over `range`. λ comes from the phase of v_r at z = 0.7 H less that in the
/// mid-plane, which leaves out the non-resonant response since that is the same at all heights.
[[nodiscard]] double inward_wavelength_exponent(const RunResult& result, Interval range);

/// The angle in degrees between the vertical and the surfaces on which v_r has one phase: its mean over
/// `range`, weighted by the wave energy.
[[nodiscard]] double wavefront_tilt(const RunResult& result, Interval range);

}  // namespace discwave
