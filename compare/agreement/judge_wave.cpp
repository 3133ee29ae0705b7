// Does the result follow linear theory within its linear range? Each tolerance is a floor, plus errors that
// were measured without the help of the profile on trial, so that a fault in it cannot widen its own
// tolerance.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/agreement/judging.hpp"
#include "compare/measures/harmonic.hpp"
#include "compare/measures/structure.hpp"
#include "linear/disc/absorption.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave {
namespace {

/// Without drag a run rings on with what its start excited. These floors allow for that: in a flux, in a
/// velocity near the resonance or the flux of a single mode, and in the equations themselves.
constexpr double flux_floor = 0.015;
constexpr double ringing_floor = 0.05;
constexpr double equation_floor = 0.02;

/// Without drag nothing smooths the beams and echoes, and a scheme converges at first order only. Its error
/// is then half that on half the zones; this is that, with the usual safety factor of 1.25.
constexpr double share_of_coarse_error = 0.625;

/// Stands in for the error of the grid where nothing measures it, and is added for another code's scheme.
constexpr double unmeasured_error = 0.015;

constexpr int fewest_points = 8;

/// Of the resonant radius, as for M_r: the wave is launched here, and does not yet travel.
constexpr double launch_zone = 0.2;

/// What the checks of one result share.
struct Trial {
  Trial(const RunResult& result, const Theory& theory, Agreement& agreement)
      : result(result), theory(theory), agreement(agreement), resonance(resonance_radius(result.setup)) {
    if (!theory.response || !theory.response_wave) {
      unfit = theory.no_response;
      return;
    }
    const RunResult* run = budgeted_run(result, theory.controls);
    const auto linear = run != nullptr    ? linear_range(*run)
                        : theory.forecast ? response_range(result, *theory.forecast, *theory.response)
                                          : std::nullopt;
    const auto& radius = result.profiles.radius;
    const auto [from, to] = theory.response->unaltered_range();
    if (linear)
      range = {std::max({linear->from, from, radius.front()}), std::min({linear->to, to, radius.back()})};
    if (!holds({resonance, range.to})) {
      unfit = "The result has too few points between the resonance and the end of its linear range.";
      range = {std::max({(1 - launch_zone) * resonance, from, radius.front()}),
               std::min({(1 + launch_zone) * resonance, to, radius.back()})};
      has_launch = holds({resonance, range.to});
      return;
    }
    has_launch = true;
    peak = greatest_over(exact().profiles.radius, exact().profiles.flux, range);
    if (run != nullptr) loss = nonlinear_loss(*run);
    if (run != nullptr) loss_radius = run->profiles.radius;
  }

  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): `unfit` guards it
  [[nodiscard]] const RunResult& exact() const { return theory.response_wave.value(); }
  [[nodiscard]] const RunResult* coarse() const {
    return theory.controls.coarse ? &*theory.controls.coarse : nullptr;
  }

  /// Whether `part` lies in the range, and the result has points enough in it.
  [[nodiscard]] bool holds(Interval part) const {
    return range.contains(part.from) && range.contains(part.to) &&
           std::ranges::count_if(result.profiles.radius, [&](double r) { return part.contains(r); }) >=
               fewest_points;
  }

  /// The flux that the budget shows to have gone between the resonance and `radius`.
  [[nodiscard]] double loss_by(double radius) const {
    return loss.empty() ? 0 : value_at(loss_radius, loss, radius);
  }

  /// That, and the response's error there.
  [[nodiscard]] double flux_doubt(double radius) const {
    const Response& response = theory.response.value();  // NOLINT(bugprone-unchecked-optional-access)
    return response.flux_error({radius}).front() * response.peak_flux_per_amplitude_squared() *
               std::pow(result.summary.amplitude, 2) +
           loss_by(radius);
  }

  /// The error to expect of the result's grid, given that of our run on half the zones.
  [[nodiscard]] double grid_error(double coarse_error) const {
    return (coarse() != nullptr ? share_of_coarse_error * coarse_error : unmeasured_error) +
           (result.kind == "run" ? 0 : unmeasured_error);
  }

  /// Records that the check is not judged, if the result is unfit for any or lacks `what`.
  [[nodiscard]] bool skips(const std::string& name, bool lacks, const std::string& what) const {
    if (lacks || !unfit.empty())
      agreement.not_judged.push_back({name, lacks ? "The result holds no " + what + '.' : unfit});
    return lacks || !unfit.empty();
  }

  /// The same for a check of the local equations. Those hold in the launch zone even if the wave is not
  /// linear there.
  [[nodiscard]] bool skips_local(const std::string& name) const {
    const bool lacks = result.first_harmonic.pressure.empty();
    return (lacks || !has_launch) && skips(name, lacks, "fields at the forcing frequency");
  }

  /// Holds the mean of a profile over `part` against the response's, as a ratio. `doubt` is how far
  /// other causes may move that mean.
  template <class Profile>
  void judge_mean(const std::string& name, Interval part, const Profile& profile, double doubt) const {
    if (!holds(part))
      return agreement.not_judged.push_back({name, "The linear range leaves too little to average over."});
    const auto mean = [&](const RunResult& wave) {
      return mean_over(wave.profiles.radius, profile(wave), part);
    };
    const double expected = mean(exact());
    const double coarse_error = coarse() != nullptr ? std::abs(mean(*coarse()) / expected - 1) : 0;
    const double tolerance =
        ringing_floor + grid_error(coarse_error) + theory.echo + doubt / std::abs(expected);
    add_check(agreement, check_near(name, mean(result) / expected, 1, tolerance, against_response(part)), 1);
  }

  [[nodiscard]] static std::string against_response(Interval part) {
    return fmt::format("the global response over {:.3g} < r < {:.3g}", part.from, part.to);
  }

  const RunResult& result;
  const Theory& theory;
  Agreement& agreement;
  double resonance;
  std::string unfit;  ///< why the response cannot be held against the result; empty if it can
  Interval range;     ///< the linear range, or if that is unfit the launch zone
  bool has_launch = false;
  double peak = 0;  ///< the response's greatest |flux| in the range
  std::vector<double> loss_radius;
  std::vector<double> loss;  ///< `nonlinear_loss` at those radii; empty without a budget
};

/// The response's flux at the radii of a result; those beyond `range` get the value at its end.
std::vector<double> response_flux_at(const RunResult& result, const Response& response, Interval range) {
  std::vector<double> radii = result.profiles.radius;
  for (double& radius : radii) radius = std::clamp(radius, range.from, range.to);
  return response.flux(radii, result.summary.amplitude);
}

/// An error travels with the wave, and passes through zero only by chance. So this is the greatest flux error
/// of the run on half the zones between the resonance and `radius`, over the peak.
double coarse_flux_error(const Trial& trial, const std::vector<double>& errors, double radius) {
  if (trial.coarse() == nullptr) return 0;
  const Interval way{std::max(trial.range.from, std::min(radius, (1 - launch_zone) * trial.resonance)),
                     std::min(trial.range.to, std::max(radius, (1 + launch_zone) * trial.resonance))};
  return greatest_over(trial.coarse()->profiles.radius, errors, way) / trial.peak;
}

void judge_response_flux(const Trial& trial, const Response& response, Agreement& agreement) {
  const auto errors_of = [&](const RunResult& wave) {
    std::vector<double> errors = response_flux_at(wave, response, trial.range);
    for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = std::abs(wave.profiles.flux[i] - errors[i]);
    return errors;
  };
  const auto errors = errors_of(trial.result);
  const auto coarse_errors = trial.coarse() != nullptr ? errors_of(*trial.coarse()) : std::vector<double>{};
  const auto& radius = trial.result.profiles.radius;
  auto& allowed = agreement.allowed_flux_error = std::vector<double>(radius.size());
  // A loss within the launch zone changes what is launched, and so the flux on both sides of it.
  const double launch_loss =
      trial.theory.forecast ? trial.loss_by(trial.theory.forecast->outward().window.launch_end) : 0;
  std::optional<std::size_t> worst;
  for (std::size_t i = 0; i < radius.size(); ++i) {
    const double r = std::clamp(radius[i], trial.range.from, trial.range.to);
    allowed[i] = flux_floor + trial.theory.echo +
                 (trial.flux_doubt(r) + std::max(launch_loss - trial.loss_by(r), 0.0)) / trial.peak +
                 trial.grid_error(coarse_flux_error(trial, coarse_errors, r));
    if (r == radius[i] && (!worst || errors[i] / allowed[i] > errors[*worst] / allowed[*worst])) worst = i;
  }
  const std::size_t at = worst.value_or(0);
  agreement.response_range = trial.range;
  agreement.response_flux_error = response_flux_error(trial.result, response, trial.range);
  add_check(agreement,
            check_near("response_flux", errors[at] / trial.peak, 0, allowed[at],
                       fmt::format("{}; nearest to its tolerance at r = {:.3g}",
                                   Trial::against_response(trial.range), radius[at])),
            1);
}

/// The flux that a wave gains across `part`, over the power that it is given there.
double budget_ratio(const RunResult& wave, Interval part) {
  const auto& radius = wave.profiles.radius;
  const auto& heating = wave.budget.viscous_heating;
  const double given = integral_over(radius, linear_power(wave), part) -
                       (heating.empty() ? 0 : integral_over(radius, heating, part));
  return (value_at(radius, wave.profiles.flux, part.to) - value_at(radius, wave.profiles.flux, part.from)) /
         given;
}

/// From the response's least flux inside the resonance to its greatest outside: where the wave is launched.
Interval rise_of_flux(const Trial& trial) {
  const auto& [radius, flux] = std::tie(trial.exact().profiles.radius, trial.exact().profiles.flux);
  Interval rise{trial.resonance, trial.resonance};
  for (std::size_t i = 0; i < radius.size(); ++i) {
    if (!trial.range.contains(radius[i])) continue;
    if (radius[i] < trial.resonance && flux[i] < value_at(radius, flux, rise.from)) rise.from = radius[i];
    if (radius[i] > trial.resonance && flux[i] > value_at(radius, flux, rise.to)) rise.to = radius[i];
  }
  return rise;
}

}  // namespace

double response_flux_error(const RunResult& result, const Response& response, Interval range) {
  return flux_error(result.profiles, response_flux_at(result, response, range), range);
}

void judge_flux(const RunResult& result, const Theory& theory, Agreement& agreement) {
  const Trial trial(result, theory, agreement);
  if (!trial.skips("response_flux", false, "") && theory.response)
    judge_response_flux(trial, *theory.response, agreement);
  if (trial.skips("resonant_mach", result.profiles.midplane_mach.empty(), "Mach numbers")) return;
  // Nearer the resonance a run still rings with the free oscillation that its start excited.
  trial.judge_mean(
      "resonant_mach", {1.1 * trial.resonance, 1.2 * trial.resonance},
      [](const RunResult& wave) { return std::span(wave.profiles.midplane_mach); }, 0);
}

void judge_structure(const RunResult& result, const Theory& theory, Agreement& agreement) {
  const Trial trial(result, theory, agreement);
  if (!theory.forecast) agreement.not_judged.push_back({"mode_flux", theory.no_forecast});
  for (const auto& [track, window] : theory.forecast ? theory.forecast->modes : std::vector<ModeForecast>{}) {
    const std::string mode = to_string(track.share.name);
    const auto flux = [&](const RunResult& wave) { return flux_in_mode(wave, mode); };
    if (trial.skips("mode_flux_" + mode, flux(result).empty(), "flux by mode")) continue;
    const Interval side = track.outward() ? Interval{trial.resonance, trial.range.to}
                                          : Interval{trial.range.from, trial.resonance};
    trial.judge_mean("mode_flux_" + mode, side, flux, trial.flux_doubt((side.from + side.to) / 2));
  }

  if (trial.skips_local("adiabatic_index")) return;
  const Interval rise = rise_of_flux(trial);
  const auto [least, greatest] = adiabatic_index(result, rise);
  const double gamma = result.setup.disc.gamma;
  add_check(agreement,
            check_near("adiabatic_index", (least + greatest) / 2, gamma,
                       equation_floor * gamma + std::abs(greatest - least) / 2,
                       fmt::format("Δp/p = −γ ∇·ξ over {:.3g} < r < {:.3g}", rise.from, rise.to)),
            gamma - 1);
}

void judge_dissipation(const RunResult& result, const Theory& theory, Agreement& agreement) {
  const Trial trial(result, theory, agreement);
  if (!trial.skips_local("energy_budget")) {
    const Interval rise = rise_of_flux(trial);
    // The budget is local, and so of second order whatever the wave does elsewhere.
    const double coarse_error =
        trial.coarse() != nullptr ? std::abs(budget_ratio(*trial.coarse(), rise) - 1) / 2 : 0;
    // The linear range lets a little flux go unexplained, which counts where the range is short.
    const Profiles& exact = trial.exact().profiles;
    const double unexplained = result.budget.unexplained.empty()
                                   ? 0
                                   : integral_over(result.profiles.radius, result.budget.unexplained, rise) /
                                         (value_at(exact.radius, exact.flux, rise.to) -
                                          value_at(exact.radius, exact.flux, rise.from));
    add_check(agreement,
              check_near("energy_budget", budget_ratio(result, rise), 1,
                         equation_floor + trial.grid_error(coarse_error) + std::abs(unexplained),
                         fmt::format("conservation of energy over {:.3g} < r < {:.3g}", rise.from, rise.to)),
              1);
  }
  if (result.kind == "run") {
    agreement.checks.push_back(
        check_near("mass_drift", result.summary.mass_drift, 0, 1e-12, "conservation of mass, to round-off"));
  } else {
    agreement.not_judged.push_back(
        {"mass_drift", "Another code's snapshots do not show whether it conserves mass to round-off."});
  }
}

}  // namespace discwave
