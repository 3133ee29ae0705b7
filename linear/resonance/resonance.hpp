// The forced response of a thin Keplerian disc near a resonance (Bate et al. 2002, Appendix B). With
// X = R − R_res, its amplitude Y obeys
//   C₁ X Y + C₂ Y″ = C₃  (Airy)      or      C₁ X Y + C₂ (Y′/X)′ = C₃  (Fresnel).
//
//   forcing      Y                          C₁                  C₂                        C₃
//   radial       ∫ρξ_R dz/fΣ of one mode    3Ω² fΣ/R            Ω²H² fΣ/λ                 −𝒜 fΣ
//   breathing    ξ_z = −zY                  3(γ+1)Ω² ∫ρz²/R     ∫(γp + z∂p/∂z)²/ρ / γΩ²   𝒜 ∫ρz²
//   corrugation  ξ_z = −Y                   3Ω² Σ/R             R ∫(∂p/∂z)²/ρ / 3Ω²       𝒜 Σ
//
// f is the mode's share of the flux, and 𝒜 e^(−iωt) is a_R, a_z/z or a_z.
#pragma once

#include <complex>

#include "linear/case/case.hpp"
#include "linear/disc/column.hpp"
#include "linear/resonance/fractions.hpp"
#include "linear/resonance/special_functions.hpp"

namespace discwave {

/// For A₀ = 1, with the forcing going as cos ωt.
struct Resonance {
  enum class Kind { airy, fresnel };
  Kind kind{};
  double radius = 0;
  double frequency = 0;
  double c1 = 0;
  double c2 = 0;
  double c3 = 0;

  /// X/x. It is negative for an r mode, which travels inside the resonance.
  [[nodiscard]] double length() const;
  /// Y/y.
  [[nodiscard]] double scale() const { return c3 / (c1 * length()); }

  /// Y, and Y′ (Airy) or Y′/X (Fresnel), at X = `distance`. Every wave in it carries energy away.
  [[nodiscard]] StandardSolution at(double distance) const;

  /// The energy flux πRω C₂ Im(Y* · slope), positive outward. Far away it oscillates about the flux launched
  /// on that side, because the forcing goes on working on the wave.
  [[nodiscard]] double flux(double distance) const;
};

/// The resonance at which the case's forcing launches the mode of `share`, whose fraction must be positive.
/// Both modes of a corrugation have the same one. Throws InputError for no forcing.
[[nodiscard]] Resonance resonance_of(const Case& setup, const Column& column, const ModeShare& share);

}  // namespace discwave
