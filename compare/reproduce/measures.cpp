#include "compare/reproduce/measures.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "compare/reproduce/field_measures.hpp"
#include "linear/disc/absorption.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave {
namespace {

using Value = std::optional<double>;

/// A run, and the two radii that a statement names.
struct Subject {
  const PaperRun& run;
  PaperRuns& runs;
  const Profiles& profiles;
  Interval radii;

  [[nodiscard]] double mean(const std::vector<double>& values) const {
    return mean_over(profiles.radius, values, radii);
  }

  /// The mean within 2% of `radius`, so that no single zone decides.
  [[nodiscard]] double near(const std::vector<double>& values, double radius) const {
    return mean_over(profiles.radius, values, {0.98 * radius, 1.02 * radius});
  }

  /// The mean of a profile over linear theory's.
  [[nodiscard]] double over_theory(std::vector<double> Profiles::*profile) const {
    auto ratio = profiles.*profile;
    const auto theory = runs.theory(run).*profile;
    for (std::size_t i = 0; i < ratio.size(); ++i) ratio[i] = theory[i] > 0 ? ratio[i] / theory[i] : 0;
    return mean(ratio);
  }
};

/// The mean flux over that of the mode that travels on this side of the resonance.
double mean_flux(const Subject& subject) {
  const auto shares = principal_shares(subject.run.asked);
  const bool outward = subject.radii.from > resonance_radius(subject.run.asked);
  const double share = outward ? shares.front().fraction : -shares.back().fraction;
  return subject.mean(subject.profiles.flux) / (share * subject.run.total_flux());
}

Value flux_departure(const Subject& subject) {
  auto departure = subject.profiles.flux;
  const double mean = subject.mean(departure);
  for (double& flux : departure) flux = flux / mean - 1;
  return greatest_over(subject.profiles.radius, departure, subject.radii);
}

Value peak_inward_flux(const Subject& subject) {
  auto inward = subject.profiles.flux;
  for (double& flux : inward) flux = std::min(flux, 0.0);
  return greatest_over(subject.profiles.radius, inward, subject.radii) / subject.run.total_flux();
}

/// The greatest radius below `limit` at which the flux crosses `level`.
Value last_crossing(const Profiles& profiles, double level, double limit) {
  for (std::size_t i = profiles.radius.size() - 1; i > 0; --i) {
    const double inner = profiles.flux[i - 1] - level;
    const double outer = profiles.flux[i] - level;
    if (profiles.radius[i] > limit || (inner < 0) == (outer < 0)) continue;
    return std::lerp(profiles.radius[i - 1], profiles.radius[i], inner / (inner - outer));
  }
  return std::nullopt;
}

Value tenth_flux_radius(const Subject& subject) {
  const Case& setup = subject.run.asked;
  const double level = outward_flux(setup, subject.run.amplitude()) / 10;
  const auto radius = last_crossing(subject.profiles, level, undamped_range(setup)[1]);
  return radius > resonance_radius(setup) ? radius : std::nullopt;
}

Value mach_exponent(const Subject& subject) {
  std::vector<double> log_radius;
  std::vector<double> log_mach;
  for (std::size_t i = 0; i < subject.profiles.radius.size(); ++i) {
    if (!subject.radii.contains(subject.profiles.radius[i])) continue;
    log_radius.push_back(std::log(subject.profiles.radius[i]));
    log_mach.push_back(std::log(subject.profiles.midplane_mach[i]));
  }
  return fitted_slope(log_radius, log_mach);
}

Value mach_at_dissipation(const Subject& subject) {
  const auto radius = dissipation_radius(subject.run.result);
  return radius ? Value(subject.near(subject.profiles.peak_mach, *radius)) : std::nullopt;
}

/// A profile at the first of the two radii, over that at the second.
double inner_over_outer(const Subject& subject, const std::vector<double>& values) {
  return subject.near(values, subject.radii.from) / subject.near(values, subject.radii.to);
}

Value energy_height_ratio(const Subject& subject) {
  const RunResult result = subject.run.whole();
  return energy_height(result, subject.radii.from) / energy_height(result, subject.radii.to);
}

Value measured(const std::string& name, const Subject& it) {
  if (name == "flux_ratio") return it.runs.flux_ratio(it.run);
  if (name == "mean_flux") return mean_flux(it);
  if (name == "attenuation") return 1 / std::abs(mean_flux(it));
  if (name == "flux_fall") return std::abs(inner_over_outer(it, it.profiles.flux));
  if (name == "flux_departure") return flux_departure(it);
  if (name == "peak_inward_flux") return peak_inward_flux(it);
  if (name == "sign_change_radius") return last_crossing(it.profiles, 0, resonance_radius(it.run.asked));
  if (name == "tenth_flux_radius") return tenth_flux_radius(it);
  if (name == "dissipation_radius") return dissipation_radius(it.run.result);
  if (name == "mach_exponent") return mach_exponent(it);
  if (name == "mach_ratio") return inner_over_outer(it, it.profiles.midplane_mach);
  if (name == "mach_shortfall") return 1 - 1 / it.over_theory(&Profiles::midplane_mach);
  if (name == "mach_at_dissipation") return mach_at_dissipation(it);
  if (name == "peak_height") return it.mean(it.profiles.peak_height);
  if (name == "peak_height_ratio") return it.over_theory(&Profiles::peak_height);
  if (name == "peak_mach_ratio") return it.over_theory(&Profiles::peak_mach);
  if (name == "energy_height_ratio") return energy_height_ratio(it);
  if (name == "mach_growth_with_height") return mach_growth_with_height(it.run.whole(), it.radii);
  if (name == "inward_wavelength_exponent") return inward_wavelength_exponent(it.run.whole(), it.radii);
  if (name == "wavefront_tilt") return wavefront_tilt(it.run.whole(), it.radii);
  throw InputError(fmt::format("the scorecard names the measure \"{}\", which is not one of a run", name));
}

}  // namespace

double measure_theory(const Statement& statement, const Case& setup) {
  if (statement.measure == "optical_depth") return setup.disc.optical_depth;
  if (statement.measure == "g_mode_share") return resonant_fractions(setup).families.g;
  if (statement.measure == "linear_share") {
    const Column column(setup);
    return flux_fraction(column, lindblad_mode(column, parse_mode_name(statement.mode)));
  }
  throw InputError(
      fmt::format("the scorecard names the measure \"{}\", which is not one of theory", statement.measure));
}

std::optional<double> measure_run(const Statement& statement, const PaperRun& run, PaperRuns& runs) {
  const Value value =
      measured(statement.measure, {run, runs, run.result.profiles, {statement.radii[0], statement.radii[1]}});
  return value && std::isfinite(*value) ? value : std::nullopt;
}

}  // namespace discwave
