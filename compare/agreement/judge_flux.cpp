#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "compare/agreement/judging.hpp"
#include "linear/disc/absorption.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave {
namespace {

/// At the result's radii; those beyond `range` get the value at its end.
std::vector<double> response_flux_at(const RunResult& result, const Response& response, Interval range) {
  std::vector<double> radii = result.profiles.radius;
  for (double& radius : radii) radius = std::clamp(radius, range.from, range.to);
  return response.flux(radii, result.summary.amplitude);
}

void judge_flux_ratio(const RunResult& result, const Theory& theory, Agreement& agreement) {
  const std::string name = "flux_ratio";
  if (!theory.forecast) return agreement.not_judged.push_back({name, theory.no_forecast});
  const auto& [track, window] = theory.forecast->outward();
  agreement.flux_window = window.range;
  agreement.flux_ratio = flux_ratio(result.profiles, *theory.forecast);
  if (!agreement.flux_ratio || !window.range)
    return agreement.not_judged.push_back({name, why_no_window(window)});

  double expected = 1;
  std::string source = fmt::format("the thin-disc flux of the {} mode (Bate et al. 2002, Appendix B)",
                                   to_string(track.share.name));
  if (const RunResult* response = response_over(theory, *window.range)) {
    const double linear =
        mean_over(response->profiles.radius, response->profiles.flux, *window.range) / track.flux;
    // In the response the g modes scatter flux into the outward wave, which they cannot do once they break.
    // They do so unless the sponge has its full strength where they would turn sonic.
    const double mach = theory.forecast->wave.resonant_mach_per_amplitude() * track.amplitude;
    const double unbroken =
        window.g_modes_end ? sponge_strength(result.setup.atmosphere, std::log(mach * mach)) : 1;
    const double exact = std::lerp(1.0, linear, unbroken);
    if (std::abs(exact - 1) > thin_disc_allowance * flux_tolerance) {
      expected = exact;
      source = fmt::format("the global response, since the thin-disc flux is itself off by {:.1f}% here",
                           100 * std::abs(exact - 1));
    }
  } else if (result.setup.forcing.kind == ForcingKind::corrugation) {
    return agreement.not_judged.push_back(
        {name,
         "A corrugation is partly reflected at the inner edge, which only the global response allows for, "
         "and that does not cover the window."});
  }
  agreement.checks.push_back(check_near(name, *agreement.flux_ratio, expected,
                                        flux_tolerance + echo_allowance(result.setup), source));
}

void judge_response_flux(const RunResult& result, const Theory& theory, Agreement& agreement) {
  // Of the peak flux. A second-order scheme on a grid that resolves the wave stays within this.
  // The radius of a vertical resonance is set by the vertical grid, and the flux rises so steeply there that
  // a shift of 1% makes a difference of 4%.
  const double truncation = result.setup.forcing.kind == ForcingKind::breathing ? 0.08 : 0.03;
  const std::string name = "response_flux";
  if (!theory.response) return agreement.not_judged.push_back({name, theory.no_response});
  if (!theory.forecast) return agreement.not_judged.push_back({name, theory.no_forecast});
  const auto range = response_range(result, *theory.forecast, *theory.response);
  if (!range) {
    return agreement.not_judged.push_back(
        {name, "The result is not linear, resolved, settled and well sampled across the whole launch zone. " +
                   theory.forecast->outward().window.reason});
  }
  agreement.response_range = range;
  agreement.response_flux_error = response_flux_error(result, *theory.response, *range);

  const Track& track = theory.forecast->outward().track;
  const auto& radius = result.profiles.radius;
  const auto exact = response_flux_at(result, *theory.response, *range);
  const auto viscous = viscous_share(track);
  Profiles restored = result.profiles;
  for (std::size_t point = 0; point < radius.size(); ++point) {
    if (radius[point] < track.resonance) continue;
    const double taken = loss_uncertainty * track.flux *
                         (track.at(viscous, radius[point]) + track.at(track.steep_share, radius[point]));
    restored.flux[point] += std::clamp(exact[point] - restored.flux[point], 0.0, taken);
  }
  agreement.checks.push_back(
      check_near(name, flux_error(restored, exact, *range), 0,
                 truncation + echo_allowance(result.setup) + theory.response->error_estimate(),
                 fmt::format("the global response over {:.3g} < r < {:.3g}, less what the grid may take",
                             range->from, range->to)));
}

void judge_resonant_mach(const RunResult& result, const Theory& theory, Agreement& agreement) {
  const std::string name = "resonant_mach";
  const Profiles& profiles = result.profiles;
  if (profiles.midplane_mach.empty())
    return agreement.not_judged.push_back({name, "The result holds no Mach numbers."});
  if (!theory.response_wave) return agreement.not_judged.push_back({name, theory.no_response});
  if (!agreement.response_range) {
    return agreement.not_judged.push_back(
        {name, "The global response does not apply across the launch zone."});
  }
  // Nearer the resonance a run still rings with the free oscillation that its start excited.
  const double resonance = resonance_radius(result.setup);
  const Interval range{1.1 * resonance, 1.2 * resonance};
  const Profiles& exact = theory.response_wave->profiles;
  const double ratio = mean_over(profiles.radius, profiles.midplane_mach, range) /
                       mean_over(exact.radius, exact.midplane_mach, range);
  agreement.checks.push_back(
      check_near(name, ratio, 1, flux_tolerance,
                 fmt::format("the global response over {:.3g} < r < {:.3g}", range.from, range.to)));
}

}  // namespace

std::optional<Interval> response_range(const RunResult& result, const Forecast& forecast,
                                       const Response& response) {
  constexpr int least_points = 8;
  const auto& radius = result.profiles.radius;
  const auto undamped = undamped_range(result.setup);
  const auto unaltered = response.unaltered_range();
  Interval range{std::max({radius.front(), undamped[0], unaltered[0]}),
                 std::min({radius.back(), undamped[1], unaltered[1]})};
  for (const auto& [track, window] : forecast.modes) {
    const auto end = window.linear_end();
    if (end && track.outward()) range.to = std::min(range.to, *end);
    if (end && !track.outward()) range.from = std::max(range.from, *end);
  }
  const double launch_end = std::min(forecast.outward().window.launch_end, undamped[1] / 1.1);
  const Interval launch{std::max(range.from, forecast.outward().track.resonance), launch_end};
  const auto points = std::ranges::count_if(radius, [&](double r) { return launch.contains(r); });
  if (range.to < launch_end || points < least_points) return std::nullopt;
  return range;
}

double response_flux_error(const RunResult& result, const Response& response, Interval range) {
  return flux_error(result.profiles, response_flux_at(result, response, range), range);
}

void judge_flux(const RunResult& result, const Theory& theory, Agreement& agreement) {
  judge_flux_ratio(result, theory, agreement);
  judge_response_flux(result, theory, agreement);
  judge_resonant_mach(result, theory, agreement);
}

}  // namespace discwave
