// Problems with exact solutions, solved by the production kernels. Each returns its errors.
// The planar ones are set in a box of unit size a million units from the centre, where the grid is Cartesian
// to 1e-6.
#pragma once

#include "linear/case/case.hpp"

namespace discwave {

enum class Along { radial, polar };

struct TestSettings {
  int zones = 200;
  Along direction = Along::radial;  ///< of the planar problems that have one
  SchemeSettings scheme{.q_visc = 4,
                        .viscosity = Viscosity::von_neumann,
                        .interpolation = Interpolation::van_leer,
                        .courant = 0.5};
  int threads = 1;
};

/// Sod's tube (γ = 1.4) at t = 0.2.
struct ShockTube {
  double density_error;  ///< mean of |ρ − exact|
  double pressure;       ///< mean between the rarefaction and the shock; exactly 0.30313
  double velocity;       ///< the same; exactly 0.92745
};
[[nodiscard]] ShockTube sod_tube(const TestSettings& settings);

/// A spherical blast (γ = 5/3) on a logarithmic grid, when Sedov's shock is at r = 1.
struct Blast {
  double shock_radius;  ///< where the density rises fastest; exactly 1
  double energy;        ///< over the initial energy; the scheme does not conserve it exactly
  double mass_drift;
  double row_steps;  ///< the work that it took
};
[[nodiscard]] Blast sedov_blast(const TestSettings& settings);

/// The mean error of a smooth bump of density, of unit height, that cold gas has carried three times its
/// width.
[[nodiscard]] double advection_error(const TestSettings& settings);

/// The mean error of a weak standing sound wave, oblique to the grid, after 1¼ periods, over its amplitude.
[[nodiscard]] double sound_wave_error(const TestSettings& settings);

/// The greatest error of v_r in a cold Keplerian ring, 1¼ orbits after a small radial kick, over that kick.
/// `zones` is the number of steps in that time.
[[nodiscard]] double epicycle_error(const TestSettings& settings);

}  // namespace discwave
