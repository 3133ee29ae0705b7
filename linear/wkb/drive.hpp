// What the WKB waveform and the global response both ask of a case's forcing and grid.
#pragma once

#include <functional>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/resonance/fractions.hpp"

namespace discwave {

/// Each throws InputError that names the key to change.
void require_forcing(const Case& setup);
void require_resonance_in_grid(const Case& setup);
void require_within_grid(const Case& setup, const std::vector<double>& radii);

/// The principal modes that carry any flux, the outward one first. Throws InputError if there is no forcing.
[[nodiscard]] std::vector<ModeShare> launched_shares(const Case& setup);

/// M_r (Bate et al. 2002, eq. 10) of the mid-plane Mach number `mach(r)`; 0 if the grid misses the resonance.
[[nodiscard]] double greatest_resonant_mach(const Case& setup, const std::function<double(double)>& mach);

/// The case's A₀, or the one that gives its M_r.
[[nodiscard]] double forcing_amplitude(const Case& setup, double resonant_mach_per_amplitude);

}  // namespace discwave
