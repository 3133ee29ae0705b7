// Is the solver right on this disc and grid? The damped twin and the global response solve the same problem,
// so their difference is the twin's true error. That must be the grid's, and so must fall with the zone size.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/agreement/judging.hpp"
#include "linear/disc/absorption.hpp"

namespace discwave {
namespace {

/// What no grid removes: what is left of the waves that the start excited.
constexpr double twin_floor = 0.01;

/// At second order the error on a grid is a third of its fall from a grid half as fine (Richardson). Twice
/// that is allowed, which an order of 1.3 would just meet.
constexpr double share_of_fall = 2.0 / 3;

}  // namespace

void judge_twin(const Theory& theory, Agreement& agreement) {
  const Controls& controls = theory.controls;
  if (!controls.twin || !controls.coarse_twin || !theory.twin_response) {
    agreement.not_judged.push_back(
        {"twin_flux", theory.twin_response ? "The twin has no run on half the zones to measure its error."
                                           : theory.no_twin});
    return;
  }
  const Response& response = *theory.twin_response;
  const auto undamped = undamped_range(response.setup());
  const auto unaltered = response.unaltered_range();
  const Interval range{std::max(undamped[0], unaltered[0]), std::min(undamped[1], unaltered[1])};

  const double error = response_flux_error(*controls.twin, response, range);
  const double coarse_error = response_flux_error(*controls.coarse_twin, response, range);
  // What the artificial viscosity takes goes as A₀³, so it is no part of the linear problem.
  const RunResult& twin = *controls.twin;
  const double heating = integral_over(twin.profiles.radius, twin.budget.viscous_heating, range) /
                         (response.peak_flux_per_amplitude_squared() * std::pow(twin.summary.amplitude, 2));
  const double tolerance =
      twin_floor + response.error_estimate() + heating + share_of_fall * std::max(coarse_error - error, 0.0);
  add_check(
      agreement,
      check_near("twin_flux", error, 0, tolerance,
                 fmt::format("the global response of the twin over {:.3g} < r < {:.3g}; on half the zones "
                             "the error is {:.2g}",
                             range.from, range.to, coarse_error)),
      1);
}

}  // namespace discwave
