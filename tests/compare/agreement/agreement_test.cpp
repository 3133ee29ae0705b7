#include "compare/agreement/agreement.hpp"

#include <algorithm>
#include <functional>

#include "linear/io/errors.hpp"
#include "nonlinear/run/run.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;

namespace {

Case small_case(std::vector<std::string> more = {}) {
  more.insert(more.begin(), {"forcing.amplitude=1e-5", "grid.zones=[240, 91]", "grid.radius=[0.6, 3.4]",
                             "grid.scale_heights=1.5", "time.settle_periods=20", "time.average_periods=4"});
  return load_case("polytropic", more);
}

RunResult flux_alone(const RunResult& run) {
  return {.kind = "import",
          .setup = run.setup,
          .summary = {.amplitude = run.summary.amplitude},
          .profiles = {.radius = run.profiles.radius, .flux = run.profiles.flux}};
}

bool is_not_judged(const Agreement& agreement, const std::string& name) {
  const auto found = std::ranges::find(agreement.not_judged, name, &NotJudged::name);
  return found != agreement.not_judged.end() && !found->reason.empty() && agreement.find(name) == nullptr;
}

void scale(std::vector<double>& values, double factor) {
  for (double& value : values) value *= factor;
}

}  // namespace

TEST_CASE("a weak run passes, and each fault in it is caught by its own check") {
  const RunResult run = simulate(small_case(), 1);
  const Theory theory = linear_theory(run);
  const Agreement honest = assess(run, theory);
  INFO(honest.summary);
  REQUIRE(honest.passed());

  const auto caught_by = [&](const std::string& name, const std::function<void(RunResult&)>& spoil) {
    INFO(name);
    RunResult spoilt = run;
    spoil(spoilt);
    const Agreement agreement = assess(spoilt, theory);
    CHECK(agreement.verdict == Verdict::failed);
    REQUIRE(agreement.find(name) != nullptr);
    CHECK_FALSE(agreement.find(name)->passed);
  };
  const auto change_pressure = [](RunResult& result,
                                  const std::function<std::complex<double>(double, double)>& factor) {
    ComplexField& pressure = result.first_harmonic.pressure;
    for (std::size_t row = 0; row < pressure.rows(); ++row) {
      for (std::size_t column = 0; column < pressure.columns(); ++column)
        pressure(row, column) *= factor(result.profiles.radius[row], result.theta[column]);
    }
  };
  caught_by("flux_ratio", [](RunResult& result) { scale(result.profiles.flux, 1.05 * 1.05); });
  caught_by("response_flux", [](RunResult& result) { result.profiles.flux[90] *= 1.3; });
  caught_by("resonant_mach", [](RunResult& result) { scale(result.profiles.midplane_mach, 1.1); });
  caught_by("mode_flux_fe", [](RunResult& result) { scale(result.mode_flux.front().flux, 0.9); });
  caught_by("wavenumber", [&](RunResult& result) {
    change_pressure(result, [](double r, double) { return std::polar(1.0, 2 * r); });
  });
  caught_by("vertical_structure", [&](RunResult& result) {
    change_pressure(result, [](double, double theta) { return 1 + 5 * std::cos(theta); });
  });
  caught_by("peak_height", [](RunResult& result) { scale(result.profiles.peak_height, 0); });
  caught_by("peak_mach", [](RunResult& result) { scale(result.profiles.peak_mach, 1.25); });
  caught_by("energy_budget", [](RunResult& result) { scale(result.budget.work, 1.15); });
  caught_by("mass_drift", [](RunResult& result) { result.summary.mass_drift = 1e-9; });

  // A flux profile alone is judged as far as it goes.
  RunResult profile = flux_alone(run);
  const Agreement partial = assess(profile, theory);
  CHECK(partial.passed());
  CHECK(partial.flux_ratio == honest.flux_ratio);
  CHECK(partial.checks.size() == 2);
  CHECK(partial.checks.size() + partial.not_judged.size() == honest.checks.size() + honest.not_judged.size());

  profile.profiles.radius.resize(130);
  profile.profiles.flux.resize(130);
  CHECK(assess(profile, theory).verdict == Verdict::inconclusive);
  profile.profiles.flux[5] = NAN;
  CHECK_THROWS_AS(assess(profile, theory), InputError);
}

TEST_CASE("with drag the global response takes the place of the window") {
  RunResult run = simulate(small_case({"scheme.drag=0.1"}), 1);
  const Theory theory = linear_theory(run);
  const Agreement agreement = assess(run, theory);
  INFO(agreement.summary);
  CHECK(agreement.passed());
  CHECK(is_not_judged(agreement, "flux_ratio"));
  scale(run.profiles.flux, 1.05 * 1.05);
  CHECK(assess(run, theory).verdict == Verdict::failed);
}

TEST_CASE("a wave that shocks in its launch zone is not passed") {
  const RunResult run = simulate(small_case({"forcing.amplitude=1.5e-3", "grid.zones=[80, 25]"}), 1);
  const Agreement agreement = assess(run, linear_theory(run, {}, false));
  INFO(agreement.summary);
  CHECK(agreement.verdict == Verdict::inconclusive);
  CHECK_FALSE(agreement.flux_window);
  for (const char* name : {"flux_ratio", "response_flux", "wavenumber", "peak_mach"})
    CHECK(is_not_judged(agreement, name));
}

TEST_CASE("a peak that jumps between the maxima of a p mode is not judged") {
  const Case setup = load_case("polytropic", {"forcing.kind=breathing", "forcing.amplitude=5e-4"});
  const RunResult wave{.kind = "import",
                       .setup = setup,
                       .summary = {.amplitude = 5e-4},
                       .profiles = Wave(setup).profiles(sample_radii(setup), 5e-4)};
  const Agreement agreement = assess(wave, linear_theory(wave));
  for (const std::string name : {"peak_height", "peak_mach"}) {
    REQUIRE(is_not_judged(agreement, name));
    CHECK_THAT(std::ranges::find(agreement.not_judged, name, &NotJudged::name)->reason,
               ContainsSubstring("jumps"));
  }
}
