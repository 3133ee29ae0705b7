// Which snapshots of a series make a mean over whole periods, and with what weights.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "linear/case/case.hpp"

namespace discwave {

/// Fewer snapshots a period cannot tell the harmonics at ω and 2ω from each other's aliases.
inline constexpr int fewest_snapshots_a_period = 6;
/// With fewer, the mean Mach number may be wrong by more than 1.3%.
inline constexpr int advised_snapshots_a_period = 16;

struct Sample {
  std::filesystem::path path;
  double time = 0;
  double weight = 0;
  bool earlier = false;  ///< in the first half of the periods, which an average over one period lacks
};

struct Sampling {
  std::vector<Sample> samples;  ///< in order of time; the weights add up to 1
  int periods = 0;
  double spacing = 0;  ///< the usual time between snapshots
  bool after_ramp = false;
  std::vector<std::string> warnings;
};

/// Takes the last whole periods that follow the case's settling time or, failing that, its ramp or, failing
/// that, the first snapshot. The weights are those of the trapezoidal rule, changed as little as will take
/// the first harmonics out of the mean of each half. So the flux of a weak wave is exact, or else a warning
/// says that it is not. Throws InputError if two snapshots share a time, if they cover less than a period, or
/// if they are too sparse.
[[nodiscard]] Sampling choose_samples(std::vector<Sample> series, const Case& setup);

}  // namespace discwave
