// A launched mode followed away from its resonance, and what the grid and the absorbers should do to it.
//
// A mode of group velocity v_g that loses energy at the mean rate ν keeps exp(−∫ν dr/|v_g|) of its flux. For
// a velocity of amplitude u and wavenumber k, on zones of size Δ, the artificial viscosity heats the gas by
//   (2/3π) q_visc ρ Δ² (ku)³ + ½ linear_viscosity ρ c Δ (ku)²
// in each direction (cf. Bate et al. 2002, section 4.3). No height is counted as losing its energy faster
// than Ω, the rate at which the rest of the column can make the loss good.
//
// A sponge whose rate ν exceeds the gap δ in frequency to the next mode pushes the wave out instead of
// draining it: as for any two coupled modes, the rate of loss is then ν δ²/(ν² + δ²). That matters for the
// isothermal fe mode, which lies close to the g modes.
#pragma once

#include <optional>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/resonance/fractions.hpp"

namespace discwave {

/// Every vector has one value for each `distance`, which rises from 0 at the resonance to the edge of the
/// grid.
struct Track {
  ModeShare share;
  double resonance = 0;
  double amplitude = 0;
  double flux = 0;  ///< launched into this mode; positive

  std::vector<double> distance;    ///< |r − resonance|
  std::vector<double> phase;       ///< ∫ k dr
  std::vector<double> wavenumber;  ///< k εR, which is kH unless the disc is flared
  /// The r.m.s. of: the vertical wavenumber of √ρ u, times εR, times the zone's Δθ over the mean one.
  std::vector<double> vertical_number;
  /// The share of the launched flux, less what drag has taken, that runs in gas whose density changes by more
  /// than a factor e from zone to zone.
  std::vector<double> steep_share;
  std::vector<double> travel_time;  ///< ∫ dr/|v_g|

  /// ∫ν dr/|v_g| for each cause.
  std::vector<double> viscous_loss;
  std::vector<double> sponge_loss;
  std::vector<double> drag_loss;  ///< cooling included

  [[nodiscard]] bool outward() const { return share.direction == Direction::outward; }
  [[nodiscard]] double radius_at(double how_far) const {
    return resonance + (outward() ? how_far : -how_far);
  }
  /// One of the vectors above, at `radius`.
  [[nodiscard]] double at(const std::vector<double>& values, double radius) const;
  /// The first radius at which one of them reaches `level`.
  [[nodiscard]] std::optional<double> reaching(const std::vector<double>& values, double level) const;
};

/// Follows one of the `principal_shares` of a case driven at the amplitude A₀, in some tenths of a second.
/// Throws InputError if the resonance lies outside the grid.
[[nodiscard]] Track follow_mode(const Case& setup, const ModeShare& share, double amplitude);

/// The share of the launched flux that the artificial viscosity has taken, beside the other losses.
[[nodiscard]] std::vector<double> viscous_share(const Track& track);
/// The sum of the three losses.
[[nodiscard]] std::vector<double> whole_loss(const Track& track);

/// Δr/εR on the case's grid.
[[nodiscard]] double radial_zone_in_scale_heights(const Case& setup);
/// The mean Δz/εR on the case's grid.
[[nodiscard]] double polar_zone_in_scale_heights(const Case& setup);

/// Where kΔr = 2 on the grid of `setup`: a staggered grid carries no shorter wave, and reflects it.
[[nodiscard]] std::optional<double> grid_cutoff(const Track& track, const Case& setup);

}  // namespace discwave
