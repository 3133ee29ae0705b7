// The runs past the paper: has the weak polytropic wave's end converged, and is it the predicted shock?
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "compare/reproduce/reproduction.hpp"

namespace discwave {
namespace {

/// A third of the tolerance on the paper's radii.
constexpr double converged_within = 0.05;

Fate fate_of(const PaperRun& run) {
  const RunResult& result = run.result;
  const auto& radius = result.profiles.radius;
  const Interval range{1.5, result.setup.disc.outer_radius};
  const double viscous = integral_over(radius, result.budget.viscous_heating, range);
  const double sponge = integral_over(radius, result.budget.sponge, range);
  const double grid = integral_over(radius, result.budget.unexplained, range);
  const double lost = viscous + sponge + grid;
  const auto half = half_flux_radius(result);
  return {.grid = run.grid(),
          .zones = run.asked.grid.radial_zones,
          .sponge = run.asked.atmosphere.sponge,
          .dissipation_radius = dissipation_radius(result),
          .half_flux_radius = half,
          .greatest_mach =
              greatest_over(radius, result.profiles.peak_mach, {range.from, half.value_or(range.to)}),
          .viscous_share = viscous / lost,
          .sponge_share = sponge / lost,
          .grid_share = grid / lost,
          .corona = run.asked.atmosphere.corona};
}

/// The finest run that has the atmosphere of `fine` and a coarser grid; null if there is none.
const Fate* next_coarser(const std::vector<Fate>& fates, const Fate& fine) {
  const Fate* found = nullptr;
  for (const auto& fate : fates) {
    if (fate.corona != fine.corona || fate.zones >= fine.zones) continue;
    if (found == nullptr || fate.zones > found->zones) found = &fate;
  }
  return found;
}

void judge_resolution(Beyond& beyond, const Fate& fine) {
  const Fate* coarse = next_coarser(beyond.fates, fine);
  if (coarse == nullptr || !coarse->half_flux_radius || !fine.half_flux_radius) return;
  const bool converged = std::abs(*fine.half_flux_radius - *coarse->half_flux_radius) < converged_within;
  beyond.converged = beyond.converged.value_or(true) && converged;
  const auto shock = beyond.shock_radius
                         ? fmt::format("Theory puts the shock at r = {:.2f}.", *beyond.shock_radius)
                         : "Theory predicts no shock within the disc.";
  beyond.conclusions.push_back(fmt::format(
      "With a corona of {:.0e}, half the flux is lost by r = {:.2f} at {} and by {:.2f} at {}: that has "
      "{}converged to within {}. The Mach number at the energy peak has then reached {:.2f}, and the "
      "viscosity "
      "takes {:.0f}% of the energy. {}",
      fine.corona, *coarse->half_flux_radius, coarse->grid, *fine.half_flux_radius, fine.grid,
      converged ? "" : "not ", converged_within, fine.greatest_mach, 100 * fine.viscous_share, shock));
}

/// Compares two runs that differ in their atmosphere alone.
void judge_atmosphere(Beyond& beyond, const Fate& first, const Fate& second) {
  if (!first.dissipation_radius || !second.dissipation_radius) return;
  const double shift = std::abs(*first.dissipation_radius - *second.dissipation_radius);
  beyond.conclusions.push_back(
      fmt::format("At {}, a corona of {:.0e} in place of {:.0e} moves the peak of the heating by {:.2f}, so "
                  "the radius {} on the atmosphere.",
                  first.grid, second.corona, first.corona, shift,
                  shift < converged_within ? "does not depend" : "depends"));
}

}  // namespace

Beyond judge_beyond(PaperRuns& runs, const Pick& pick) {
  const auto all = runs.all(pick);
  Beyond beyond;
  for (const PaperRun* run : all) beyond.fates.push_back(fate_of(*run));
  if (const auto shock = runs.wave(*all.front()).shock(all.front()->amplitude()))
    beyond.shock_radius = shock->radius;
  const int finest = std::ranges::max(beyond.fates, {}, &Fate::zones).zones;
  const Fate* first = nullptr;
  for (const auto& fate : beyond.fates) {
    if (fate.zones != finest) continue;
    judge_resolution(beyond, fate);
    if (first == nullptr) first = &fate;
    if (fate.corona != first->corona) judge_atmosphere(beyond, *first, fate);
  }
  return beyond;
}

}  // namespace discwave
