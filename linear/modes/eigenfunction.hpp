// The vertical structure of a mode, in units Ω = H = ρ_c = 1. With δ = ω² − 1 and k ≥ 0:
//   u_R = ωk p'/(ρδ)     u_φ = −i u_R/2ω     u_z = −iω ξ_z     ρ' = p'/c² + ρ N² ξ_z/g
// For the wave with k < 0, change the signs of u_R and u_φ.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "linear/modes/mode.hpp"

namespace discwave {

/// Complex amplitudes of exp(ikR − iωt). u_R, p' and ρ' are real; u_φ and u_z are imaginary. With
/// cooling that holds only roughly, and y₁ and y₂ below are real parts.
struct Perturbation {
  std::complex<double> velocity_r;
  std::complex<double> velocity_phi;
  std::complex<double> velocity_z;
  std::complex<double> pressure;
  std::complex<double> density;
};

struct ModeSample {
  double height = 0;  ///< z/H
  Column::Gas gas{};
  /// ξ_z √ρ and p'/√ρ, scaled so that ∫y₂² dz = 1 from wall to wall, with y₂ > 0 at the upper wall; the sign
  /// therefore does not jump along a branch. The y₂ of different modes of one frequency are orthogonal.
  double y1 = 0;
  double y2 = 0;
  /// The wave with ∫ρ (|u_R|² + |u_z|²) dz = 1 from wall to wall. Its mean energy per unit area is ½, and
  /// ∫p' u_R dz is its group velocity, so it carries the flux πR · group_velocity through a cylinder. It is
  /// zero if the mode does not travel. A g mode's velocities can overflow where ρ < 1e-600.
  Perturbation wave;
  /// The same wave as √ρ u, p'/√ρ and ρ'/√ρ, which never overflow.
  Perturbation weighted;
};

/// `mode`, which was solved in `column`, at each of `heights` (z/H, of either sign, in any order), integrated
/// to each point and not interpolated. The mode is zero beyond the wall.
[[nodiscard]] std::vector<ModeSample> eigenfunction(const Column& column, const Mode& mode,
                                                    std::span<const double> heights);

}  // namespace discwave
