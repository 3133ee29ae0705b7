// From a table of T(R, z) to the smooth disc that a case holds.
//
// Ω and κ need first and second derivatives, which noise would swamp. So ln T is fitted by a smoothing spline
// up each line of the table, and then by another along each z/R. Cross-validation chooses both lengths.
#pragma once

#include "linear/case/disc_samples.hpp"
#include "linear/splines/spline.hpp"

namespace discwave {

/// Sets the case's `table_grid` and `table_fit`, and the aspect ratio that follows. Throws InputError if the
/// samples do not cover its wedge.
void fit_disc_grid(Case& setup, const DiscSamples& samples);

/// Throws InputError unless the case's `table_grid` covers its wedge.
void require_wedge_in_grid(const Case& setup);

/// The automatic `grid.scale_heights` of a table that reaches z/R = `top`.
[[nodiscard]] double wall_beneath(double top, double aspect_ratio);

/// ln T against ln R and z/R.
[[nodiscard]] EvenSurface log_temperature_of(const DiscGrid& grid);

/// ln ρ_c against ln R, for a grid that has densities.
[[nodiscard]] Spline log_density_of(const DiscGrid& grid);

}  // namespace discwave
