// The groups of checks that `assess` makes. Each adds every one of its checks to `checks` or to `not_judged`.
#pragma once

#include "compare/agreement/agreement.hpp"

namespace discwave {

/// On the flux that is launched: ±5%, of which up to 2% goes to the losses that the window allows.
inline constexpr double flux_tolerance = 0.05;

/// Thin-disc theory is the standard of a check while the global response, which is exact, is within this
/// share of the tolerance from it. Otherwise the response is.
inline constexpr double thin_disc_allowance = 0.6;

/// What the grid takes from a wave grows so steeply with radius that its prediction is good only to this
/// factor.
inline constexpr double loss_uncertainty = 3;

/// Added to the tolerances on the flux of a corrugation without drag. A third of its amplitude comes back
/// from the inner damping layer, and the run's error in the phase of that echo becomes an error in the flux.
[[nodiscard]] double echo_allowance(const Case& setup);

/// flux_ratio, response_flux and resonant_mach.
void judge_flux(const RunResult& result, const Theory& theory, Agreement& agreement);

/// mode_flux_NAME, wavenumber, vertical_structure, peak_height and peak_mach.
void judge_structure(const RunResult& result, const Theory& theory, Agreement& agreement);

/// shock_radius, energy_budget and mass_drift.
void judge_dissipation(const RunResult& result, const Theory& theory, Agreement& agreement);

/// The global response, if it solves the case as it stands throughout `range`; else null.
[[nodiscard]] const RunResult* response_over(const Theory& theory, Interval range);

/// Why a result has no value over the window of a mode.
[[nodiscard]] std::string why_no_window(const Window& window);

}  // namespace discwave
