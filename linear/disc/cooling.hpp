// Cooling relaxes the temperature to the disc's own at fixed density, on the time t_c = β/Ω_K(R). For a
// displacement ξ at the frequency ω, the Lagrangian change of pressure is then
//   Δp/p = −Γ (∇·ξ − μ ξ·∇ ln T),      1/Γ = (1 + (γ − 1) μ)/γ,      μ = 1/(1 − iγωt_c).
// μ runs from 0 in an adiabatic gas to 1 in one that keeps the temperature of each place.
#pragma once

#include <cmath>
#include <complex>

namespace discwave {

/// μ, where `phase` is ωt_c. It may be infinite.
[[nodiscard]] inline std::complex<double> relaxation(double gamma, std::complex<double> phase) {
  if (std::isinf(phase.real())) return 0;
  return 1.0 / (1.0 - std::complex<double>(0, gamma) * phase);
}

/// Γ, for a real or a complex μ.
template <class Number>
[[nodiscard]] Number effective_gamma(double gamma, Number relaxation) {
  return gamma / (1.0 + (gamma - 1) * relaxation);
}

}  // namespace discwave
