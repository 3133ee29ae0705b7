// The branches ω(k). Each point is solved for its own phase index and parity, so branches cannot be swapped,
// however close they come.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "linear/io/monitor.hpp"
#include "linear/modes/mode.hpp"

namespace discwave {

struct Branch {
  ModeName name;
  std::vector<Mode> points;  ///< at the wavenumbers where the mode travels
  std::string gap;           ///< why it does not at the first of the others; empty if there are none
};

[[nodiscard]] std::vector<Branch> dispersion_branches(const Column& column, std::span<const ModeName> names,
                                                      std::span<const double> wavenumbers,
                                                      const Monitor& monitor = {});

/// CSV with one row for each point: mode, wavenumber, frequency, lambda, group_velocity, and their errors;
/// with cooling, also damping_rate.
[[nodiscard]] std::string dispersion_table(const std::vector<Branch>& branches);

}  // namespace discwave
