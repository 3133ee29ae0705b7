#include "nonlinear/run/continuation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/io/text.hpp"
#include "nonlinear/run/disc_model.hpp"

namespace discwave {

std::string obstacle_to_continuing(const Case& stored, std::int64_t beats, const Case& wanted) {
  const auto changes = differences(stored, wanted);
  if (changes.empty()) return "";
  const bool grown =
      std::ranges::all_of(changes, [](const auto& line) { return line.starts_with("time."); }) &&
      wanted.time.settle_periods >= stored.time.settle_periods &&
      wanted.time.average_periods >= stored.time.average_periods;
  if (!grown) return fmt::format("it is of a different case ({})", joined(changes, "; "));
  if (settling_beats(wanted) >= beats) return "";
  const double periods = static_cast<double>(beats) / beats_per_period;
  return fmt::format(
      "it has run for {:.6g} periods, and the new average would begin at {:g}; to extend it, give "
      "time.settle_periods = {:.0f} or more",
      periods, wanted.time.settle_periods, std::ceil(periods));
}

}  // namespace discwave
