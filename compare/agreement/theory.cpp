#include <algorithm>
#include <future>
#include <numbers>

#include "compare/agreement/judging.hpp"
#include "linear/disc/absorption.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave {
namespace {

RunResult as_result(const std::string& kind, const Case& setup, double amplitude, WaveFields fields) {
  RunResult result{
      .kind = kind, .setup = setup, .summary = {.amplitude = amplitude}, .theta = std::move(fields.theta)};
  result.profiles.radius = std::move(fields.radius);
  result.mean = {.energy = std::move(fields.energy), .mach = std::move(fields.mach)};
  result.first_harmonic = {std::move(fields.velocity_r), std::move(fields.velocity_theta),
                           std::move(fields.pressure)};
  return result;
}

RunResult wkb_wave(const Case& setup, const Forecast& forecast) {
  const auto radii = sample_radii(setup);
  RunResult result = as_result("wave", setup, forecast.amplitude,
                               forecast.wave.fields(radii, sample_angles(setup), forecast.amplitude));
  result.profiles = forecast.wave.profiles(radii, forecast.amplitude);
  for (const auto& [track, window] : forecast.modes) {
    std::vector<double> flux(radii.size());
    for (std::size_t point = 0; point < radii.size(); ++point) {
      if ((radii[point] > track.resonance) == track.outward())
        flux[point] = track.outward() ? track.flux : -track.flux;
    }
    result.mode_flux.push_back({to_string(track.share.name), std::move(flux)});
  }
  return result;
}

RunResult response_at(const Response& response, const std::vector<double>& radii,
                      const std::vector<double>& angles, double amplitude) {
  RunResult result =
      as_result("response", response.setup(), amplitude, response.fields(radii, angles, amplitude));
  result.profiles.flux = response.flux(radii, amplitude);
  return result;
}

struct Echo {
  ResponseOptions options;
  double doubt = 0;  ///< as `Theory::echo`
};

/// Without an echo, the response need go no further than the run is held against it, or thin-disc theory
/// against either. Waves beyond may be too short for it.
ResponseOptions open_options(const RunResult& run, const ModeForecast& outward) {
  constexpr double launching_phase = 4 * std::numbers::pi;  // An absorber any nearer would alter the launch.
  ResponseOptions options = options_without_echo(run.setup);
  const auto launched = outward.track.reaching(outward.track.phase, launching_phase);
  const auto linear = linear_range(run);
  if (options.open_beyond > 0 && launched && linear) {
    const double needed = std::max({*launched, linear->to, outward.window.range.value_or(Interval{}).to});
    options.open_beyond = std::min(options.open_beyond, needed);
  }
  return options;
}

/// The response should hear the echo from the outer damping layer if the run does: if most of the wave gets
/// there but for the losses that the response shares, and comes back before the run ends.
Echo echo_in(const RunResult& run, const ModeForecast& outward) {
  const Track& track = outward.track;
  // The layer sends back a third of the amplitude that arrives, and an echo changes a flux by twice its own.
  constexpr double effect = 2.0 / 3;
  const Case& setup = run.setup;
  const auto& radius = run.profiles.radius;
  const Interval way{track.resonance, std::max(track.resonance, undamped_range(setup)[1])};
  const double returns_at = 2 * track.at(track.travel_time, way.to) -
                            track.at(track.travel_time, linear_range(run).value_or(way).to);
  const double ends_at =
      (setup.time.settle_periods + setup.time.average_periods) * forcing_period(setup.forcing);
  if (returns_at > ends_at) return {open_options(run, outward)};

  const double launched =
      value_at(radius, run.profiles.flux, way.from) + integral_over(radius, run.budget.work, way);
  if (!(launched > 0)) return {};
  const double arriving = std::clamp(value_at(radius, run.profiles.flux, way.to) / launched, 0.0, 1.0);
  const double lost = std::clamp((integral_over(radius, run.budget.viscous_heating, way) +
                                  integral_over(radius, run.budget.unexplained, way)) /
                                     launched,
                                 0.0, 1.0);
  if (lost > 0.5) return {open_options(run, outward), effect * arriving};
  return {{}, effect * arriving * lost / (1 - lost)};
}

/// Returns why `compute` failed, if it did.
std::string failure_of(const std::function<void()>& compute) {
  try {
    compute();
  } catch (const Stopped&) {
    throw;
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

void add_response(Theory& theory, const RunResult& result, const Monitor& monitor) {
  const RunResult* run = budgeted_run(result, theory.controls);
  const Echo echo = run != nullptr && theory.forecast ? echo_in(*run, theory.forecast->outward())
                                                      : Echo{options_matching_run(result.setup)};
  const Response response(result.setup, monitor, echo.options);
  RunResult wave = response_at(response, sample_radii(result.setup), sample_angles(result.setup),
                               result.summary.amplitude);
  derive_profiles(wave);
  theory.response_wave = std::move(wave);
  theory.response = response;
  theory.echo = echo.doubt;
}

Theory theory_for(const RunResult& result, Controls controls, const Monitor& monitor, bool with_response) {
  const Case& setup = result.setup;
  Theory theory{.controls = std::move(controls)};
  if (setup.forcing.kind == ForcingKind::none || result.summary.amplitude == 0) {
    theory.no_forecast = theory.no_response = theory.no_twin =
        "The disc is not forced, so there is no wave to compare.";
    return theory;
  }
  if (result.kind != "run")
    theory.no_twin = "Another code's result has no damped twin; a drag benchmark is its like.";
  std::future<Response> twin_response;
  if (const auto& twin = theory.controls.twin)
    twin_response = std::async(std::launch::async, [&damped = twin->setup] { return Response(damped); });

  std::string failure = failure_of([&] {
    Forecast found = forecast(setup, result.summary.amplitude);
    theory.wkb = wkb_wave(setup, found);
    theory.forecast = std::move(found);
  });
  if (!failure.empty()) theory.no_forecast = "Thin-disc theory does not apply: " + failure + '.';

  failure =
      with_response ? failure_of([&] { add_response(theory, result, monitor); }) : "it was not asked for";
  if (!failure.empty()) theory.no_response = "There is no global response: " + failure + '.';

  failure = twin_response.valid() ? failure_of([&] { theory.twin_response = twin_response.get(); }) : "";
  if (!failure.empty()) theory.no_twin = "The damped twin has no global response: " + failure + '.';
  return theory;
}

}  // namespace

const RunResult* budgeted_run(const RunResult& result, const Controls& controls) {
  if (!result.budget.unexplained.empty() && !result.budget.viscous_heating.empty()) return &result;
  return controls.coarse ? &*controls.coarse : nullptr;
}

ResponseOptions options_with_echo_of(const RunResult& run, const Forecast& forecast) {
  return budgeted_run(run, {}) != nullptr ? echo_in(run, forecast.outward()).options
                                          : options_matching_run(run.setup);
}

Theory theory_with_controls(const RunResult& result, Controls controls, const Monitor& monitor) {
  return theory_for(result, std::move(controls), monitor, true);
}

Theory linear_theory(const RunResult& result, const Monitor& monitor, bool with_response) {
  return theory_for(result, {}, monitor, with_response);
}

}  // namespace discwave
