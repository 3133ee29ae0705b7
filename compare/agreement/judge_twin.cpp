// Is the solver right on this disc and grid? The damped twin and the global response solve the same problem,
// so their difference is the twin's true error. That must be the grid's, and so must fall with the zone size.
#include <fmt/format.h>

#include <algorithm>

#include "compare/agreement/judging.hpp"
#include "compare/measures/harmonic.hpp"
#include "linear/disc/absorption.hpp"

namespace discwave {
namespace {

/// What no grid removes: the rest of the start, and the twin's slight nonlinearity.
constexpr double twin_floor = 0.01;

/// At second order the error on a grid is a third of its fall from a grid half as fine (Richardson). Twice
/// that is allowed, which an order of 1.3 would just meet.
constexpr double share_of_fall = 2.0 / 3;

}  // namespace

void judge_twin(const Theory& theory, Agreement& agreement) {
  const Controls& controls = theory.controls;
  if (!controls.twin || !controls.coarse_twin || !theory.twin_response) {
    const std::string reason =
        theory.twin_response ? "The twin has no run on half the zones to measure its error." : theory.no_twin;
    for (const char* name : {"twin_flux", "twin_wave"}) agreement.not_judged.push_back({name, reason});
    return;
  }
  const Response& response = *theory.twin_response;
  const auto undamped = undamped_range(response.setup());
  const auto unaltered = response.unaltered_range();
  const Interval range{std::max(undamped[0], unaltered[0]), std::min(undamped[1], unaltered[1])};

  const auto judge = [&, &fine = *controls.twin, &coarse = *controls.coarse_twin](const char* name,
                                                                                  auto error_of) {
    const double error = error_of(fine);
    const double coarse_error = error_of(coarse);
    const double tolerance =
        twin_floor + response.error_estimate() + share_of_fall * std::max(coarse_error - error, 0.0);
    add_check(
        agreement,
        check_near(name, error, 0, tolerance,
                   fmt::format("the global response of the twin over {:.3g} < r < {:.3g}; on half the zones "
                               "the error is {:.2g}",
                               range.from, range.to, coarse_error)),
        1);
  };
  judge("twin_flux", [&](const RunResult& twin) { return response_flux_error(twin, response, range); });
  judge("twin_wave",
        [&](const RunResult& twin) { return wave_difference(twin, response_like(twin, response), range); });
}

}  // namespace discwave
