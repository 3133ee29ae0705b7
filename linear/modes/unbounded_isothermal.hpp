// The vertically isothermal disc without walls, in closed form (Lubow & Pringle 1993). Its y₁ are Hermite
// functions H_n(√q z) exp(−q z²/2), with q² = ¼ − λ (γ − 1)/γ. Its g modes are not confined: they form a
// continuum above λ = γ/4(γ − 1).
#pragma once

#include "linear/modes/mode_name.hpp"

namespace discwave {

/// λ at ω/Ω = `frequency`: 1/γ for fe, and for the branch with n nodes in ξ_z the root of
///   ½ − 1/γ − (λ − 1/γ) ω² = (2n + 1) q
/// Throws InputError for a g mode, or unless 1 ≤ γ < 2, beyond which fe is not confined either.
[[nodiscard]] double unbounded_isothermal_lambda(double gamma, const ModeName& name, double frequency);

/// The mode's share of the flux launched at a Lindblad resonance: √(γ (2 − γ)) for fe (Bate et al. 2002,
/// Appendix B1); docs/modes.md has that of the r modes. Throws as above.
[[nodiscard]] double unbounded_isothermal_fraction(double gamma, const ModeName& name);

/// The share of all the r modes, good to 1e-10. The continuum of g modes takes what they and fe leave.
[[nodiscard]] double unbounded_isothermal_r_share(double gamma);

}  // namespace discwave
