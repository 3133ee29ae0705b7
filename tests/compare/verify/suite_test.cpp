#include "compare/verify/suite.hpp"

#include <cmath>

#include "compare/verify/checks.hpp"
#include "linear/io/errors.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/run.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;

namespace {

RunResult sound_solver(const Case& setup) { return simulate(setup, 1); }

/// A solver that runs another case than the one it was given, and hides it.
Bench::Solver solver_with(const std::function<void(Case&)>& fault) {
  return [=](const Case& setup) {
    Case faulty = setup;
    fault(faulty);
    RunResult result = sound_solver(faulty);
    result.setup = setup;
    result.summary.amplitude = setup.forcing.amplitude.value_or(0);
    return result;
  };
}

/// A solver whose result is altered on the disk before it is read back.
Bench::Solver solver_doctored(const std::function<void(RunResult&)>& doctor) {
  return [=](const Case& setup) {
    const test::Scratch folder;
    RunResult result = sound_solver(setup);
    doctor(result);
    write_result(folder / "run.h5", result);
    return read_result(folder / "run.h5");
  };
}

/// The names of the checks of one group that fail.
std::string failures(const std::string& group, Bench bench) {
  const GroupResult result = run_groups(select_groups({group}, false), bench).at(0);
  REQUIRE(result.error.empty());
  REQUIRE_FALSE(result.checks.empty());
  std::string names;
  for (const Check& check : result.checks) names += check.passed ? "" : check.name + " ";
  CHECK(result.passed() == names.empty());
  return names;
}

}  // namespace

TEST_CASE("linear theory matches the paper, closed forms and the reference tables") {
  const std::string group =
      GENERATE("appendix-b", "closed-forms", "cooled-modes", "sum-rule", "reference-modes",
               "reference-layered", "torque-reference", "torque-balance", "torque-lindblad");
  CHECK(failures(group, Bench(sound_solver)).empty());
}

TEST_CASE("the sound solver passes the checks that the faulty ones must fail") {
  Bench bench(sound_solver);
  for (const GroupResult& result :
       run_groups(select_groups({"order", "flux-radial", "flux-breathing", "conservation"}, false), bench)) {
    INFO(junit_text({result}));
    CHECK(result.passed());
  }
}

TEST_CASE("donor-cell transport is caught by the order of accuracy") {
  const SchemeSettings scheme = load_case("isothermal", {"scheme.interpolation=donor-cell"}).scheme;
  CHECK_THAT(failures("order", Bench(sound_solver, scheme)), ContainsSubstring("order/advection"));
}

TEST_CASE("a forcing 5% too strong is caught by the flux") {
  const auto solver =
      solver_with([](Case& setup) { setup.forcing.amplitude = 1.05 * *setup.forcing.amplitude; });
  CHECK(failures("flux-radial", Bench(solver)) == "flux-radial/isothermal ");
}

TEST_CASE("a wrong gamma in the solver is caught by the flux of the breathing mode") {
  const auto solver = solver_with([](Case& setup) { setup.disc.gamma = 1.4; });
  CHECK(failures("flux-breathing", Bench(solver)) == "flux-breathing/isothermal ");
}

TEST_CASE("a result file with a doctored flux is caught, even if its amplitude is doctored to match") {
  const auto solver = solver_doctored([](RunResult& result) {
    for (double& flux : result.profiles.flux) flux *= 1.1;
    result.summary.amplitude *= std::sqrt(1.1);
  });
  CHECK(failures("flux-radial", Bench(solver)) == "flux-radial/isothermal ");
}

TEST_CASE("a result file that has gained mass is caught, whatever drift it reports") {
  const auto solver = solver_doctored([](RunResult& result) {
    if (result.summary.amplitude > 0) result.state.density(40, 15) *= 1 + 1e-6;
    result.summary.mass_drift = 0;
  });
  CHECK_THAT(failures("conservation", Bench(solver)), ContainsSubstring("conservation/isothermal-mass"));
}

TEST_CASE("a sponge at the surface of a thick disc is caught by its losses, and the corona is not") {
  const auto losses_with = [](const std::string& sponge) {
    Bench bench(sound_solver);
    return check_atmosphere(
               bench, "thick",
               load_case("polytropic",
                         {"disc.aspect_ratio=0.2", "disc.inner_radius=0.2", "grid.radius=[0.15,4]",
                          "grid.zones=[250,45]", "forcing.amplitude=1.58e-3", "atmosphere.sponge=" + sponge}))
        .at(0);
  };
  CHECK(losses_with("auto").passed);
  CHECK_FALSE(losses_with("1e-4").passed);
}

TEST_CASE("weightless ambient gas is caught by the balancing force, and the corona is not") {
  CHECK(failures("balance-polytropic", Bench(sound_solver)).empty());
  const Checks held_up = check_balance("force", load_case("polytropic", {"atmosphere.ambient=1e-6"}));
  CHECK_FALSE(held_up.at(2).passed);
  for (const Check& check : check_balance("force", load_case("polytropic", {"atmosphere.ambient=1e-2"})))
    CHECK_FALSE(check.passed);
}

TEST_CASE("a group that throws or measures no number fails, and the others still run") {
  const std::vector<CheckGroup> groups{
      {"throws", "", [](Bench&) -> std::vector<Check> { throw NumericalError("a <step> collapsed"); }},
      {"nan", "", [](Bench&) { return std::vector{check_near("value", std::nan(""), 0, 1, "")}; }},
      {"mixed", "", [](Bench&) {
         return std::vector{check_near("a", 1, 1, 0, ""), check_near("b", 1, 2, 0, "\"x\"")};
       }}};
  Bench bench(sound_solver);
  const std::vector<GroupResult> results = run_groups(groups, bench);
  REQUIRE(results.size() == 3);
  for (const GroupResult& result : results) CHECK_FALSE(result.passed());
  const std::string xml = junit_text(results);
  CHECK_THAT(xml,
             ContainsSubstring(R"(<testsuites name="discwave verify" tests="4" failures="1" errors="2")"));
  CHECK_THAT(xml, ContainsSubstring(R"(<error message="a &lt;step&gt; collapsed"/>)"));
  CHECK_THAT(xml, ContainsSubstring(R"(name="mixed/b"><failure message="measured 1, expected 2)"));
}

TEST_CASE("groups are picked by name or by its first words, and the long ones only on request") {
  CHECK(select_groups({"flux"}, false).size() == 3);
  CHECK(select_groups({"ladder"}, false).size() == 12);
  CHECK(select_groups({"atmosphere"}, false).size() == 12);
  CHECK(select_groups({}, true).size() == check_groups().size());
  for (const CheckGroup& group : select_groups({}, false)) CHECK_FALSE(group.is_long);
  CHECK_THROWS_WITH(select_groups({"sum-rool"}, false), ContainsSubstring("sum-rule"));
}
