#pragma once

#include <vector>

#include "nonlinear/diagnostics/result.hpp"

namespace discwave {

/// The energy that cooling takes from the wave at the forcing frequency, per unit r and time: the mean of
/// −Δp Ds/Dt = Δp T′/(γ T t_c), where Δp is the Lagrangian change of pressure. T′ follows from the measured
/// p′ and velocity by the linear equation of energy. Empty without cooling, or without `first_harmonic`.
[[nodiscard]] std::vector<double> cooling_loss(const RunResult& wave);

}  // namespace discwave
