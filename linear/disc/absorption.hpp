// What takes energy from the waves on purpose. Each is a drag −ν·v on v_r and v_θ, and the rates add:
//   ν = scheme.drag + damping_rate + sponge_strength · R^(−3/2)
#pragma once

#include <array>

#include "linear/case/case.hpp"

namespace discwave {

/// The spherical radii at which the inner damping layer ends and the outer one begins.
[[nodiscard]] std::array<double, 2> undamped_range(const Case& setup);

/// 2ω inside the damping layers and 0 between them, averaged in ln r from `inner` to `outer` > `inner`.
[[nodiscard]] double damping_rate(const Case& setup, double inner, double outer);

/// s², where s rises linearly in ln ρ from 0 at ρ/ρ_c = atmosphere.sponge to 1 two decades below.
/// `log_thinning` is ln(ρ/ρ_c) without the ambient gas.
[[nodiscard]] double sponge_strength(const AtmosphereSettings& atmosphere, double log_thinning);

}  // namespace discwave
