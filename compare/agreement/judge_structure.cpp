#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "compare/agreement/judging.hpp"
#include "compare/agreement/structure.hpp"

namespace discwave {
namespace {

/// A comparison of a wave with a standard over the window of a mode.
struct Criterion {
  std::string name;
  std::string lacking;  ///< what the result would have to hold, if it does not
  std::function<double(const RunResult& wave, const RunResult& standard, Interval range)> measure;

  double tolerance = 0;
  std::string thin_disc_source;
  bool follows_peak = false;
};

using Profile = std::function<std::vector<double>(const RunResult&)>;

/// The mean over the window of a profile over the standard's.
auto mean_ratio(const Profile& profile) {
  return [profile](const RunResult& wave, const RunResult& standard, Interval range) {
    const auto& radius = wave.profiles.radius;
    const auto expected = profile(standard);
    auto ratio = profile(wave);
    for (std::size_t point = 0; point < ratio.size(); ++point) {
      const double divisor = value_at(standard.profiles.radius, expected, radius[point]);
      ratio[point] = divisor > 0 ? ratio[point] / divisor : 0;
    }
    return mean_over(radius, ratio, range);
  };
}

/// The energy of the difference between the two profiles, as a share of the wave's.
double shape_difference(const RunResult& wave, const RunResult& standard, Interval range) {
  return std::pow(rms_difference(wave.theta, vertical_shape(wave, range), standard.theta,
                                 vertical_shape(standard, range), {wave.theta.front(), wave.theta.back()}),
                  2);
}

/// How far in z/H the peak may lie from the WKB wave's before its energy is a tenth lower: a flat peak has no
/// sharp height.
double peak_half_width(const RunResult& wkb, Interval range) {
  const auto& radius = wkb.profiles.radius;
  const auto row = static_cast<std::size_t>(std::ranges::lower_bound(radius, (range.from + range.to) / 2) -
                                            radius.begin());
  const auto energy = wkb.mean.energy.row(std::min(row, radius.size() - 1));
  const double level = 0.9 * std::ranges::max(energy);
  const auto zones = std::ranges::count_if(energy, [&](double value) { return value > level; });
  const int peaks = energy[energy.size() / 2] > level ? 1 : 2;
  return static_cast<double>(zones) * polar_zone_in_scale_heights(wkb.setup) / (2 * peaks);
}

/// A mode with nodes has several maxima of energy. Where two are about equal, the least error picks the
/// other.
bool peak_jumps(const Profiles& wkb, Interval range) {
  constexpr double jump = 0.5;  // in H, from one zone to the next
  for (std::size_t point = 1; point < wkb.radius.size(); ++point) {
    if (range.contains(wkb.radius[point]) &&
        std::abs(wkb.peak_height[point] - wkb.peak_height[point - 1]) > jump)
      return true;
  }
  return false;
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

void judge(const Criterion& criterion, const Window& window, const RunResult& result, const Theory& theory,
           Agreement& agreement) {
  const auto leave = [&](const std::string& reason) {
    agreement.not_judged.push_back({criterion.name, reason});
  };
  if (!criterion.lacking.empty()) return leave("The result holds no " + criterion.lacking + '.');
  if (!theory.wkb) return leave(theory.no_forecast);
  if (!window.range || !covers(result.profiles, *window.range)) return leave(why_no_window(window));

  if (!window.clear_range)
    return leave(
        "The window holds no whole ripple beyond the beam of g modes, which would be taken for the wave.");
  const Interval range = *window.clear_range;
  if (criterion.follows_peak && peak_jumps(theory.wkb->profiles, range))
    return leave("Within the window the mode's greatest energy jumps from one of its maxima to another.");
  const RunResult* standard = &*theory.wkb;
  std::string source = criterion.thin_disc_source;
  if (const RunResult* response = response_over(theory, range)) {
    const double departure = std::abs(criterion.measure(*response, *standard, range) -
                                      criterion.measure(*standard, *standard, range));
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
                                        criterion.measure(*standard, *standard, range), criterion.tolerance,
                                        source));
}

void judge_mode_fluxes(const RunResult& result, const Theory& theory, Agreement& agreement) {
  // Of the launched flux: thin-disc modes are orthogonal in the real disc only to order ε².
  const double cross_talk = std::pow(result.setup.disc.aspect_ratio, 2);
  if (!theory.forecast) return agreement.not_judged.push_back({"mode_flux", theory.no_forecast});
  for (const auto& [track, window] : theory.forecast->modes) {
    const std::string name = to_string(track.share.name);
    const double total = theory.forecast->total_flux;
    const auto share = [name, total](const RunResult& wave, const RunResult& /*standard*/, Interval range) {
      const auto flux = flux_in_mode(wave, name);
      return flux.empty() ? 0 : mean_over(wave.profiles.radius, flux, range) / total;
    };
    judge({"mode_flux_" + name, flux_in_mode(result, name).empty() ? "flux by mode" : "", share,
           std::max((flux_tolerance + echo_allowance(result.setup)) * track.share.fraction, cross_talk),
           fmt::format("the share {:.4f} of Appendix B", track.share.fraction)},
          window, result, theory, agreement);
  }
}

}  // namespace

void judge_structure(const RunResult& result, const Theory& theory, Agreement& agreement) {
  judge_mode_fluxes(result, theory, agreement);

  const Window window = theory.forecast ? theory.forecast->outward().window : Window{};
  double phase_tolerance = 0.03;
  double shape_tolerance = 0.01;
  double height_tolerance = polar_zone_in_scale_heights(result.setup);
  if (theory.forecast && theory.wkb && window.range) {
    const Track& track = theory.forecast->outward().track;
    const double end = window.range->to;
    // Centred differences make k too large by (kΔr)²/24, and so does a surface that is not resolved.
    phase_tolerance +=
        track.at(track.steep_share, end) +
        std::pow(track.at(track.wavenumber, end) * radial_zone_in_scale_heights(result.setup), 2) / 24;
    // What the wave loses, it loses from its top.
    shape_tolerance += track.at(whole_loss(track), end) + track.at(track.steep_share, end);
    height_tolerance += peak_half_width(*theory.wkb, *window.range);
  }
  const std::string no_harmonic =
      result.first_harmonic.pressure.empty() ? "pressure field at the forcing frequency" : "";
  const std::string no_peak = result.profiles.peak_height.empty() || result.profiles.peak_mach.empty()
                                  ? "track of the energy peak"
                                  : "";
  const Profile peak_mach = [](const RunResult& wave) { return wave.profiles.peak_mach; };

  for (const Criterion& criterion : {
           Criterion{"wavenumber", no_harmonic, mean_ratio(measured_wavenumber), phase_tolerance,
                     "the dispersion relation"},
           Criterion{"vertical_structure", no_harmonic, shape_difference, shape_tolerance,
                     "the eigenfunction"},
           Criterion{"peak_height", no_peak, height_difference, height_tolerance, "the WKB wave", true},
           Criterion{"peak_mach", no_peak, mean_ratio(peak_mach), 0.1, "the WKB wave", true},
       }) {
    judge(criterion, window, result, theory, agreement);
  }

  const auto& range = window.clear_range;
  if (!no_peak.empty() || !range || !covers(result.profiles, *range)) return;
  if (theory.wkb) agreement.wkb_mach_difference = mach_difference(result, *theory.wkb, *range);
  if (const RunResult* response = response_over(theory, *range)) {
    agreement.response_mach_difference = mach_difference(result, *response, *range);
  }
}

}  // namespace discwave
