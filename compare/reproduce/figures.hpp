// Our versions of the paper's figures. Each takes the picks of its item, and throws MissingRun if one of them
// finds no run. The caller names the figure.
#pragma once

#include <vector>

#include "compare/report/figure.hpp"
#include "compare/reproduce/paper_runs.hpp"

namespace discwave {

/// A column for each pick, with a curve for each of its runs.
[[nodiscard]] Figure flux_profiles(PaperRuns& runs, const std::vector<Pick>& picks);
[[nodiscard]] Figure flux_and_mach_profiles(PaperRuns& runs, const std::vector<Pick>& picks);

/// v_r/c at the end of each run, in the mid-plane or at the height of the greatest wave energy.
[[nodiscard]] Figure midplane_waveforms(PaperRuns& runs, const std::vector<Pick>& picks);
[[nodiscard]] Figure peak_waveforms(PaperRuns& runs, const std::vector<Pick>& picks);

[[nodiscard]] Figure energy_peak_tracks(PaperRuns& runs, const std::vector<Pick>& picks);

[[nodiscard]] Figure energy_maps(PaperRuns& runs, const std::vector<Pick>& picks, int energy_decades,
                                 int dissipation_decades);
[[nodiscard]] Figure optical_depth_maps(PaperRuns& runs, const std::vector<Pick>& picks);

/// The simulated v_r √ρ, with the refracted rays over it, above the WKB waveform.
[[nodiscard]] Figure channelling(PaperRuns& runs, const std::vector<Pick>& picks);

[[nodiscard]] Figure beyond_the_paper(PaperRuns& runs, const std::vector<Pick>& picks);

/// |flux| over all that is launched, for each run, and theory's share for the outward mode.
[[nodiscard]] Panel paper_flux_panel(const std::vector<const PaperRun*>& runs);

/// The radius axis of a disc: logarithmic for the wide isothermal one.
[[nodiscard]] Axis paper_radius_axis(const Case& setup);

/// Such as "M_r = 0.01".
[[nodiscard]] Label strength_title(const PaperRun& run);

}  // namespace discwave
