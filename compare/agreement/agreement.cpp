#include "compare/agreement/agreement.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "compare/agreement/judging.hpp"

namespace discwave {
namespace {

std::vector<std::string> warnings_about(const RunResult& result, const Theory& theory) {
  std::vector<std::string> warnings;
  if (result.kind == "run" && !result.summary.settled && theory.forecast) {
    warnings.push_back(
        fmt::format("The average has not settled: the flux changed by {:.1f}% of its peak between its two "
                    "halves. Raise time.settle_periods, and average over two periods or more.",
                    100 * result.summary.flux_drift));
  }
  if (theory.forecast && !theory.response) warnings.push_back(theory.no_response);
  return warnings;
}

void conclude(const RunResult& result, Agreement& agreement) {
  std::string failed;
  for (const Check& check : agreement.checks) {
    if (!check.passed) failed += (failed.empty() ? "" : ", ") + check.name;
  }
  const std::string unjudged = agreement.not_judged.empty()
                                   ? ""
                                   : fmt::format("; {} could not be judged", agreement.not_judged.size());
  // With drag no flux is conserved, and the exact response takes the window's place.
  const bool by_response = result.setup.scheme.drag > 0 && agreement.find("response_flux") != nullptr;

  if (!failed.empty()) {
    agreement.verdict = Verdict::failed;
    agreement.summary = fmt::format("{} of {} checks failed ({}){}.",
                                    std::ranges::count(agreement.checks, false, &Check::passed),
                                    agreement.checks.size(), failed, unjudged);
  } else if (agreement.find("flux_ratio") != nullptr || by_response) {
    agreement.verdict = Verdict::passed;
    agreement.summary = fmt::format("{} of {} checks passed{}.", agreement.checks.size(),
                                    agreement.checks.size() + agreement.not_judged.size(), unjudged);
  } else {
    agreement.verdict = Verdict::inconclusive;
    agreement.summary = "No check failed, but the flux could not be judged, so this is not a pass. " +
                        std::ranges::find(agreement.not_judged, "flux_ratio", &NotJudged::name)->reason;
  }
}

}  // namespace

const RunResult* response_over(const Theory& theory, Interval range) {
  if (!theory.response || !theory.response_wave) return nullptr;
  const auto [from, to] = theory.response->unaltered_range();
  return from <= range.from && to >= range.to ? &*theory.response_wave : nullptr;
}

double echo_allowance(const Case& setup) {
  constexpr double allowance = 0.05;
  return setup.forcing.kind == ForcingKind::corrugation && setup.scheme.drag == 0 ? allowance : 0;
}

std::string why_no_window(const Window& window) {
  if (!window.range) return "There is no window. " + window.reason;
  return fmt::format(
      "The result does not cover the window, {:.3g} < r < {:.3g}, with four points to a ripple.",
      window.range->from, window.range->to);
}

const Check* Agreement::find(const std::string& name) const {
  const auto check = std::ranges::find(checks, name, &Check::name);
  return check == checks.end() ? nullptr : &*check;
}

Agreement assess(const RunResult& result, const Theory& theory) {
  require_flux_profile(result);
  Agreement agreement{.warnings = warnings_about(result, theory),
                      .dissipation_radius = dissipation_radius(result)};
  if (theory.forecast) {
    const Track& track = theory.forecast->outward().track;
    agreement.half_flux_radius = fall_radius(result, track.flux / 2);
    agreement.grid_cutoff = grid_cutoff(track, result.setup);
  }
  judge_flux(result, theory, agreement);
  judge_structure(result, theory, agreement);
  judge_dissipation(result, theory, agreement);
  conclude(result, agreement);
  return agreement;
}

std::string to_string(Verdict verdict) {
  return verdict == Verdict::passed ? "passed" : verdict == Verdict::failed ? "failed" : "inconclusive";
}

}  // namespace discwave
