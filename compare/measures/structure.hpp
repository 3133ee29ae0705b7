// The form of a wave, read in the same way from a run, the WKB waveform or the global response. The pressure
// is used, since the non-resonant response to the forcing lies almost wholly in the velocity.
#pragma once

#include <string>
#include <vector>

#include "compare/measures/measures.hpp"

namespace discwave {

/// kH at each of `profiles.radius`, from the advance in phase of p′ between neighbouring radii, weighted by
/// |p′|²/ρ. Needs `first_harmonic.pressure`.
[[nodiscard]] std::vector<double> measured_wavenumber(const RunResult& wave);

/// |p′|/√ρ at each of `theta`: the r.m.s. over `range` of profiles that are each scaled to an r.m.s. of 1.
/// Needs `first_harmonic.pressure`.
[[nodiscard]] std::vector<double> vertical_shape(const RunResult& wave, Interval range);

/// The flux that the named mode carries; empty if the wave does not record it.
[[nodiscard]] std::span<const double> flux_in_mode(const RunResult& wave, const std::string& name);

/// The r.m.s. over `range` of the difference between two profiles, at the points of the first.
[[nodiscard]] double rms_difference(std::span<const double> x, std::span<const double> y,
                                    std::span<const double> other_x, std::span<const double> other_y,
                                    Interval range);

}  // namespace discwave
