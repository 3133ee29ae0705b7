// How a run's flux at the forcing frequency is shared among the modes of linear theory.
//
// At one frequency the y₂ = p'/√ρ of different modes are orthogonal over height, and √ρ u_R has the same
// shape. With y₂ normalised, a mode therefore carries  πR Re[(∫ y₂ √ρ u_R dz)(∫ y₂ p'/√ρ dz)*]  through the
// cylinder of radius R.
#pragma once

#include "nonlinear/diagnostics/result.hpp"

namespace discwave {

/// For the lowest modes of the forcing's parity. Needs the first harmonic, `setup`, `theta` and
/// `profiles.radius`. Unless `threads` is 1, the modes are solved side by side.
[[nodiscard]] std::vector<ModeFlux> flux_by_mode(const RunResult& result, int threads = 1);

}  // namespace discwave
