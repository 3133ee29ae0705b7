// Adds one instant of one row to the sums from which the time averages are made.
#pragma once

#include <array>

#include "nonlinear/scheme/sweep.hpp"

namespace discwave {

/// The sums kept for each zone. A harmonic's sums go in the order v_r, v_θ, p, each times the cosine, then
/// the sine.
enum ZoneSum : int {
  energy_sum,
  mach_sum,
  heating_sum,
  period_speed_sum,  ///< of v_r, over the present period only
  period_pressure_sum,
  first_harmonic_sums,
  second_harmonic_sums = first_harmonic_sums + 6,
  zone_sum_count = second_harmonic_sums + 6
};

/// Integrals over solid angle at one instant.
struct RowIntegrals {
  double flux;     ///< of v_r p
  double work;     ///< of ρ v·a, with a the forcing's factor of θ
  double motion;   ///< of ρ v²
  double sponged;  ///< of ρ v² times the sponge's factor of θ
};

/// `phase` is ωt, and `solid_angle` a line with that of each column and 0 in the padding.
RowIntegrals sample_row(const Tables& tables, const RowView& view, double phase, const double* solid_angle,
                        const std::array<double*, zone_sum_count>& sums);

}  // namespace discwave
