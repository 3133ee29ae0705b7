#include <cmath>
#include <functional>

#include <fmt/core.h>

#include "compare/agreement/judging.hpp"
#include "compare/agreement/structure.hpp"

namespace discwave {
namespace {

/// A comparison of a wave with a standard over the window of a mode.
struct Criterion {
  std::string name;
  std::string lacking;  ///< what the result would have to hold, if it does not
  std::function<double(const RunResult& wave, const RunResult& standard, Interval range)> measure;
  double ideal = 0;
  double tolerance = 0;
  std::string thin_disc_source;
};

using Profile = std::function<std::vector<double>(const RunResult&)>;

auto ratio_of_means(const Profile& profile) {
  return [profile](const RunResult& wave, const RunResult& standard, Interval range) {
    return mean_over(wave.profiles.radius, profile(wave), range) /
           mean_over(standard.profiles.radius, profile(standard), range);
  };
}

double shape_difference(const RunResult& wave, const RunResult& standard, Interval range) {
  return rms_difference(wave.theta, vertical_shape(wave, range), standard.theta,
                        vertical_shape(standard, range), {wave.theta.front(), wave.theta.back()});
}

double height_difference(const RunResult& wave, const RunResult& standard, Interval range) {
  return rms_difference(wave.profiles.radius, wave.profiles.peak_height, standard.profiles.radius,
                        standard.profiles.peak_height, range);
}

double mach_difference(const RunResult& wave, const RunResult& standard, Interval range) {
  const Profiles& other = standard.profiles;
  return rms_difference(wave.profiles.radius, wave.profiles.peak_mach, other.radius, other.peak_mach, range) /
         mean_over(other.radius, other.peak_mach, range);
}

bool covers(const RunResult& result, Interval range) {
  return result.profiles.radius.front() <= range.from && result.profiles.radius.back() >= range.to;
}

void judge(const Criterion& criterion, const Window& window, const RunResult& result, const Theory& theory,
           Agreement& agreement) {
  const auto leave = [&](const std::string& reason) {
    agreement.not_judged.push_back({criterion.name, reason});
  };
  if (!criterion.lacking.empty()) return leave("The result holds no " + criterion.lacking + '.');
  if (!theory.wkb) return leave(theory.no_forecast);
  if (!window.range || !covers(result, *window.range)) return leave(why_no_window(window));

  const Interval range = *window.range;
  const RunResult* standard = &*theory.wkb;
  std::string source = criterion.thin_disc_source;
  if (const RunResult* response = response_over(theory, range)) {
    const double departure = std::abs(criterion.measure(*response, *standard, range) - criterion.ideal);
    if (departure > thin_disc_allowance * criterion.tolerance) {
      standard = response;
      source = fmt::format("the global response, since {} is itself off by {:.2g} here", source, departure);
    }
  } else {
    return leave(
        "Thin-disc theory gives this only roughly, and the global response does not cover the window to say "
        "how roughly.");
  }
  agreement.checks.push_back(check_near(criterion.name, criterion.measure(result, *standard, range),
                                        criterion.ideal, criterion.tolerance, source));
}

void judge_mode_fluxes(const RunResult& result, const Theory& theory, Agreement& agreement) {
  if (!theory.forecast) return agreement.not_judged.push_back({"mode_flux", theory.no_forecast});
  for (const auto& [track, window] : theory.forecast->modes) {
    const std::string name = to_string(track.share.name);
    const Profile flux = [name](const RunResult& wave) {
      const auto values = flux_in_mode(wave, name);
      return values.empty() ? std::vector<double>(wave.profiles.radius.size())
                            : std::vector(values.begin(), values.end());
    };
    judge({"mode_flux_" + name, flux_in_mode(result, name).empty() ? "flux by mode" : "",
           ratio_of_means(flux), 1, track.outward() ? flux_tolerance : 2 * flux_tolerance,
           fmt::format("the share {:.4f} of Appendix B", track.share.fraction)},
          window, result, theory, agreement);
  }
}

}  // namespace

void judge_structure(const RunResult& result, const Theory& theory, Agreement& agreement) {
  judge_mode_fluxes(result, theory, agreement);

  const Window window = theory.forecast ? theory.forecast->outward().window : Window{};
  // Centred differences make k too large by (kΔr)²/24, which is greatest at the end of the window.
  double phase_step = 0;
  if (theory.forecast && window.range) {
    const Track& track = theory.forecast->outward().track;
    phase_step = track.at(track.wavenumber, window.range->to) * radial_zone_in_scale_heights(result.setup);
  }
  const std::string no_harmonic =
      result.first_harmonic.pressure.empty() ? "pressure field at the forcing frequency" : "";
  const std::string no_peak = result.profiles.peak_height.empty() || result.profiles.peak_mach.empty()
                                  ? "track of the energy peak"
                                  : "";
  const Profile peak_mach = [](const RunResult& wave) { return wave.profiles.peak_mach; };

  for (const Criterion& criterion : {
           Criterion{"wavenumber", no_harmonic, ratio_of_means(measured_wavenumber), 1,
                     0.03 + phase_step * phase_step / 24, "the dispersion relation"},
           Criterion{"vertical_structure", no_harmonic, shape_difference, 0, 0.1, "the eigenfunction"},
           Criterion{"peak_height", no_peak, height_difference, 0,
                     0.1 + polar_zone_in_scale_heights(result.setup), "the WKB wave"},
           Criterion{"peak_mach", no_peak, ratio_of_means(peak_mach), 1, 0.1, "the WKB wave"},
       }) {
    judge(criterion, window, result, theory, agreement);
  }

  if (!no_peak.empty() || !window.range || !covers(result, *window.range)) return;
  if (theory.wkb) agreement.wkb_mach_difference = mach_difference(result, *theory.wkb, *window.range);
  if (const RunResult* response = response_over(theory, *window.range)) {
    agreement.response_mach_difference = mach_difference(result, *response, *window.range);
  }
}

}  // namespace discwave
