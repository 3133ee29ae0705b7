// The verdict of `compare` must pass a sound solver, and still fail a result that is a few per cent off.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/agreement/agreement.hpp"
#include "compare/verify/checks.hpp"

namespace discwave {
namespace {

/// The check that is furthest from its expected value, in tolerances.
Check worst_check(const std::string& name, const Agreement& agreement) {
  Check worst = check_near(name, 0, 0, 1, "no check was judged");
  for (const Check& check : agreement.checks) {
    const double miss = std::abs(check.measured - check.expected) / check.tolerance;
    if (miss > worst.measured)
      worst = check_near(name, miss, 0, 1, "the miss of " + check.name + ", in tolerances");
  }
  return worst;
}

}  // namespace

Checks check_verdict(Bench& bench, const Case& setup) {
  const auto solver = [&](const Case& control) { return bench.run_once(control); };
  const RunResult run = solver(setup);
  const Theory theory = theory_with_controls(run, run_controls(run, solver));
  const Agreement sound = assess(run, theory);
  Checks checks{worst_check("sound", sound)};
  checks.back().passed = sound.passed();

  const auto expect_failure = [&](const std::string& name, const RunResult& faulty) {
    const Agreement agreement = assess(faulty, theory);
    Check& check = checks.emplace_back(worst_check(name, agreement));
    check.passed = agreement.verdict == Verdict::failed;
    check.source += "; it must exceed 1";
  };
  // A solver that runs another case, and hides it. Its controls are sound, which makes it harder to catch.
  const auto disguised = [&](const Case& faulty) {
    RunResult result = solver(faulty);
    result.setup = run.setup;
    result.summary.amplitude = run.summary.amplitude;
    return result;
  };
  for (const double factor : {0.96, 1.04}) {
    expect_failure(fmt::format("forcing-times-{}", factor),
                   disguised(with_amplitude(run.setup, factor * run.summary.amplitude)));
  }
  Case other_gas = with_amplitude(run.setup, run.summary.amplitude);
  other_gas.disc.gamma += 0.1;  // A lower one would make a polytrope convective.
  expect_failure("gamma-plus-0.1", disguised(other_gas));
  for (const double factor : {0.93, 1.07}) {
    RunResult doctored = run;
    for (double& flux : doctored.profiles.flux) flux *= factor;
    expect_failure(fmt::format("flux-times-{}", factor), doctored);
  }
  return checks;
}

}  // namespace discwave
