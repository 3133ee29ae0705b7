// The three forcings of Bate et al. (2002, section 4.2). The acceleration is A₀ · shape · ramp(t) · sin ωt.
#pragma once

#include "linear/case/case.hpp"

namespace discwave {

struct Acceleration {
  double r;
  double theta;
};

/// Every shape is r⁻² times a function of θ: (1, 0), (0, cos θ) or (0, 1).
[[nodiscard]] double forcing_radial_factor(double radius);
[[nodiscard]] Acceleration forcing_polar_factor(ForcingKind kind, double cos_theta);

/// ramp(t) · sin ωt, where the ramp rises as sin² over `ramp_periods`.
[[nodiscard]] double forcing_time_factor(const ForcingSettings& forcing, double time);

/// 2π/ω.
[[nodiscard]] double forcing_period(const ForcingSettings& forcing);

/// Where the forcing launches its wave in a Keplerian disc: Ω = ω, or Ω √(γ + 1) = ω for a breathing forcing.
[[nodiscard]] double resonance_radius(const Case& setup);

/// Throws InputError if the forcing is a companion's, for all that is axisymmetric.
void refuse_companion(const Case& setup);

/// `setup` at the forcing frequency whose resonance lies at `radius`.
[[nodiscard]] Case with_resonance_at(Case setup, double radius);

/// M_r: the greatest `midplane_mach` over 0.8 < r/r_res < 1.2 (eq. 10), or 0 if no radius lies there.
[[nodiscard]] double resonant_mach(const Case& setup, const std::vector<double>& radius,
                                   const std::vector<double>& midplane_mach);

}  // namespace discwave
