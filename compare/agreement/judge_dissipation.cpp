#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "compare/agreement/judging.hpp"

namespace discwave {
namespace {

void judge_shock_radius(const RunResult& result, const Theory& theory, Agreement& agreement) {
  const auto leave = [&](const std::string& reason) {
    agreement.not_judged.push_back({"shock_radius", reason});
  };
  if (!theory.forecast) return leave(theory.no_forecast);
  const auto& shock = theory.forecast->shock;
  if (!shock || shock->radius > disc_body(result.setup).to)
    return leave("No shock is predicted in the body of the disc.");
  const auto& [track, window] = theory.forecast->outward();
  if (const Limit* unresolved = window.unresolved_before_shock()) {
    return leave(fmt::format("The shock is predicted at r = {:.3g}, beyond r = {:.3g}, where {}.",
                             shock->radius, unresolved->radius, unresolved->description));
  }
  const double lost =
      1 - std::exp(-track.at(track.viscous_loss, shock->radius) - track.at(track.sponge_loss, shock->radius));
  if (lost > 0.5) {
    return leave(
        fmt::format("On this grid the wave should lose most of its flux before it reaches the shock "
                    "predicted at r = {:.3g}.",
                    shock->radius));
  }
  const bool channelled =
      shock->cause == Shock::Cause::channelling && result.setup.disc.model == DiscModel::polytropic;
  if (!channelled && result.setup.forcing.kind != ForcingKind::radial) {
    return leave(
        "This mode shocks first high up, where little of its flux is, so its heating need not peak there.");
  }
  if (window.g_modes_end &&
      track.at(track.phase, shock->radius) - track.at(track.phase, *window.g_modes_end) > std::numbers::pi) {
    return leave(fmt::format(
        "The heating peaks where the g modes break, well inside the shock predicted at r = {:.3g}.",
        shock->radius));
  }
  if (!agreement.dissipation_radius) return leave("The result holds no viscous heating.");

  const double wavelength_on =
      track.reaching(track.phase, track.at(track.phase, shock->radius) + 2 * std::numbers::pi)
          .value_or(result.setup.grid.radius[1]);
  agreement.checks.push_back(
      check_near("shock_radius", *agreement.dissipation_radius, shock->radius, wavelength_on - shock->radius,
                 fmt::format("the WKB wave's shock, by {}; a shock takes a wavelength to form",
                             to_string(shock->cause))));
}

void judge_energy_budget(const RunResult& result, const Theory& theory, Agreement& agreement) {
  const auto leave = [&](const std::string& reason) {
    agreement.not_judged.push_back({"energy_budget", reason});
  };
  const EnergyBudget& budget = result.budget;
  if (budget.work.empty()) return leave("The result holds no energy budget.");
  if (!theory.forecast) return leave(theory.no_forecast);
  const auto& [track, window] = theory.forecast->outward();
  const Interval range{track.resonance,
                       std::min(window.linear_end().value_or(INFINITY), disc_body(result.setup).to)};
  if (range.to < window.launch_end) {
    return leave(
        "The scheme conserves the energy of a wave only while that is smooth, resolved and steady. " +
        window.reason);
  }

  // From the flux itself rather than from the stored remainder, so that a flux which has been altered shows.
  const auto& radius = result.profiles.radius;
  const auto& flux = result.profiles.flux;
  double rest = value_at(radius, flux, range.from) - value_at(radius, flux, range.to) +
                integral_over(radius, budget.work, range);
  for (const auto* loss : {&budget.viscous_heating, &budget.sponge, &budget.damping, &budget.drag}) {
    if (!loss->empty()) rest -= integral_over(radius, *loss, range);
  }
  agreement.checks.push_back(
      check_near("energy_budget", rest / theory.forecast->total_flux, 0,
                 flux_tolerance + track.at(viscous_share(track), range.to),
                 fmt::format("conservation of energy over {:.3g} < r < {:.3g}", range.from, range.to)));
}

}  // namespace

void judge_dissipation(const RunResult& result, const Theory& theory, Agreement& agreement) {
  judge_shock_radius(result, theory, agreement);
  judge_energy_budget(result, theory, agreement);
  if (result.kind == "run") {
    agreement.checks.push_back(
        check_near("mass_drift", result.summary.mass_drift, 0, 1e-12, "conservation of mass, to round-off"));
  } else {
    agreement.not_judged.push_back(
        {"mass_drift", "Another code's snapshots do not show whether it conserves mass to round-off."});
  }
}

}  // namespace discwave
