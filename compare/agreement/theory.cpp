#include <algorithm>

#include "compare/agreement/agreement.hpp"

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

RunResult response_wave(const Case& setup, const Response& response, double amplitude) {
  const auto radii = sample_radii(setup);
  RunResult result =
      as_result("response", setup, amplitude, response.fields(radii, sample_angles(setup), amplitude));
  result.profiles.flux = response.flux(radii, amplitude);
  derive_profiles(result);
  return result;
}

}  // namespace

Theory linear_theory(const RunResult& result, const Monitor& monitor, bool with_response) {
  const Case& setup = result.setup;
  const double amplitude = result.summary.amplitude;
  Theory theory;
  if (setup.forcing.kind == ForcingKind::none || amplitude == 0) {
    theory.no_forecast = theory.no_response = "The disc is not forced, so there is no wave to compare.";
    return theory;
  }

  try {
    Forecast found = forecast(setup, amplitude);
    theory.wkb = wkb_wave(setup, found);
    theory.forecast = std::move(found);
  } catch (const Error& error) {
    theory.no_forecast = std::string("Thin-disc theory does not apply: ") + error.what() + '.';
  }

  if (!with_response) {
    theory.no_response = "The global response was not computed.";
    return theory;
  }
  try {
    const Response response(setup, monitor, options_matching_run(setup));
    theory.response_wave = response_wave(setup, response, amplitude);
    theory.response = response;
  } catch (const Stopped&) {
    throw;
  } catch (const Error& error) {
    theory.no_response = std::string("There is no global response: ") + error.what() + '.';
  }
  return theory;
}

}  // namespace discwave
