// The paper's runs, the rules of the scorecard, and its measures on fields whose answers are known.
#include <fmt/format.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <set>

#include "compare/reproduce/error_bars.hpp"
#include "compare/reproduce/field_measures.hpp"
#include "compare/reproduce/reproduction.hpp"
#include "nonlinear/run/result_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;

namespace {

/// A result on 0.3 < r < 2 and |z| < 2 H whose v_r at ω is `velocity`(R, z, z/H), with uniform energy.
template <class Velocity>
RunResult with_wave(Velocity velocity) {
  constexpr std::size_t rows = 1200;
  constexpr std::size_t columns = 81;
  RunResult result;
  result.setup = load_case("polytropic");
  for (std::size_t i = 0; i < rows; ++i)
    result.profiles.radius.push_back(0.3 * std::pow(2 / 0.3, 1.0 * i / rows));
  for (std::size_t j = 0; j < columns; ++j) result.theta.push_back(std::numbers::pi / 2 - 0.2 + 0.005 * j);
  result.first_harmonic.velocity_r = {rows, columns};
  result.mean.energy = result.mean.mach = {rows, columns};
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      const double radius = result.profiles.radius[i] * std::sin(result.theta[j]);
      const double height = result.profiles.radius[i] * std::cos(result.theta[j]);
      result.first_harmonic.velocity_r(i, j) = velocity(radius, height, height / (0.1 * radius));
      result.mean.mach(i, j) = std::abs(result.first_harmonic.velocity_r(i, j));
      result.mean.energy(i, j) = 1;
    }
  }
  return result;
}

std::string statement_with(const std::string& lines) {
  return "[wordings]\nabout = { relative = 0.25 }\nfactor = { factor = 2 }\nradius = { absolute = 0.15 }\n"
         "[[statement]]\nid = \"a\"\nitem = \"fractions\"\nwhere = \"\"\nsays = \"\"\nstudy = "
         "\"polytropic-fe\"\n"
         "measure = \"linear_share\"\nmode = \"fe\"\n" +
         lines;
}

Statement statement_of(const std::string& lines) {
  return parse_statements(statement_with(lines), "scorecard").all.front();
}

}  // namespace

TEST_CASE("the paper's figures and table take the 113 runs of its captions") {
  const auto items = choose_items({});
  CHECK(std::ranges::count_if(items, [](const Item& item) { return item.name.starts_with("fig"); }) == 21);
  CHECK(members_for(items, {}).size() == 113);
  CHECK(members_for(choose_items({"table1"}), {}).size() == 9);
  CHECK(members_for(choose_items({"Figure-10", "fig11", "12"}), {}).size() == 16);
  CHECK_THROWS_WITH(choose_items({"fig22"}), ContainsSubstring("fig22"));
}

TEST_CASE("every statement belongs to an item, and names a run that the paper made") {
  const auto statements = statements_of(choose_items({}));
  CHECK(statements.size() == paper_statements().all.size());
  const auto members = members_for(choose_items({}), {});
  for (const Statement& statement : statements) {
    for (const Pick& pick : statement.picks) {
      if (!pick.zones) continue;
      INFO(statement.id);
      const auto places = picked(members, pick);
      REQUIRE(places.size() == 1);
      CHECK(members[places.front()].setup.grid.radial_zones == *pick.zones);
      CHECK(members[places.front()].setup.scheme.q_visc == pick.q_visc);
    }
  }
}

TEST_CASE("no range of the paper is widened, and no measurement is scored twice") {
  std::set<std::string> measured;
  for (const Statement& statement : paper_statements().all) {
    INFO(statement.id);
    if (statement.paper[0] != statement.paper[1]) CHECK(statement.accepted == statement.paper);
    for (const Pick& pick : statement.picks) {
      CHECK(measured
                .insert(fmt::format("{} {} {} {} {} {} {}", statement.measure, statement.mode,
                                    statement.radii[0], pick.study, pick.mach.value_or(0),
                                    pick.zones.value_or(0), pick.optical_depth.value_or(0)))
                .second);
    }
  }
}

TEST_CASE("a run is marked if its Mach number is over a tenth from the one asked for") {
  PaperRun run{.asked = load_case("polytropic", {"forcing.mach=0.1"})};
  for (const auto& [reached, marked] :
       {std::pair{0.089, true}, {0.091, false}, {0.109, false}, {0.111, true}}) {
    run.result.summary.resonant_mach = reached;
    CHECK(run.misses_mach() == marked);
  }
}

TEST_CASE("the errors of Table 1 are the shifts of its radii on half the zones and in other coronae") {
  const auto items = choose_items({"table1"});
  const auto members = members_for(items, {});
  const auto controls = error_bar_members(items, members);
  REQUIRE(controls.size() == 27);
  CHECK(error_bar_members(choose_items({"fig10"}), members).empty());

  // The heating of each is a narrow hump at a known radius.
  const test::Scratch folder;
  std::vector<StudyRun> runs;
  for (const auto& [corona, peak] : {std::pair{1e-6, 1.6}, {1e-5, 1.63}, {1e-7, 1.55}}) {
    const Member& control = controls[runs.size()];
    CHECK(control.setup.grid.radial_zones == 578);
    CHECK(control.setup.grid.polar_zones == 183);
    CHECK(control.calibration.has_value());
    CHECK_THAT(control.setup.atmosphere.corona, WithinRel(corona, 1e-12));
    RunResult result{.setup = control.setup, .summary = {.amplitude = 1e-4}};
    for (int point = 0; point < 2000; ++point) {
      const double radius = result.profiles.radius.emplace_back(0.7 + 0.001 * point);
      result.profiles.flux.push_back(2e-9 * std::erfc((radius - peak) / 0.05));
      result.profiles.dissipation.push_back(4.5e-8 * std::exp(-std::pow((radius - peak) / 0.05, 2)));
    }
    runs.push_back({.member = control, .result = folder / (std::to_string(runs.size()) + ".h5")});
    write_result(runs.back().result, result);
  }
  std::vector<Score> scores{{.statement = statements_of(items)[0], .value = 1.7},
                            {.statement = statements_of(items)[1], .value = 1.7}};
  add_error_bars(scores, runs);
  CHECK_THAT(scores[0].resolution_error.value_or(0), WithinAbs(0.1, 0.002));  // two points of the profiles
  CHECK_THAT(scores[0].corona_error.value_or(0), WithinAbs(0.05, 0.002));
  CHECK_FALSE(scores[1].resolution_error);
}

TEST_CASE("the wording sets the tolerance, and a value beyond it differs") {
  CHECK(statement_of("value = [4, 8]\nwording = \"about\"\n").accepted == std::array{3.0, 10.0});
  CHECK(statement_of("value = 10\nwording = \"factor\"\n").accepted == std::array{5.0, 20.0});
  CHECK_THROWS_WITH(statement_of("value = 1\nwording = \"roughly\"\n"), ContainsSubstring("roughly"));

  PaperRuns none({});  // The share is 98.3%.
  CHECK(score(statement_of("value = 0.84\nwording = \"radius\"\n"), none).verdict == Score::Verdict::agrees);
  CHECK(score(statement_of("value = 0.82\nwording = \"radius\"\n"), none).verdict == Score::Verdict::differs);
  CHECK(score(statement_of("value = 1\nwording = \"radius\"\nzones = 500\n"), none).verdict ==
        Score::Verdict::not_measured);
}

TEST_CASE("the tilt of a plane wave's fronts is the angle of its wave vector") {
  const double degrees = GENERATE(0.0, 12.0, 50.0);
  const double angle = degrees * std::numbers::pi / 180;
  const auto result = with_wave([&](double radius, double height, double) {
    return std::polar(1.0, 30 * (radius * std::cos(angle) + height * std::sin(angle)));
  });
  // The phase is differenced half a row apart in r and θ, which turns the fronts by under 0.05°.
  CHECK_THAT(wavefront_tilt(result, {1.3, 1.9}), WithinAbs(degrees, 0.05));
}

TEST_CASE("the exponent of an r mode's wavelength is found beneath a uniform response") {
  const auto result = with_wave([](double radius, double height, double scaled) {
    return 5.0 + scaled * scaled * std::polar(1.0, 10 * std::pow(std::hypot(radius, height), -1.5));
  });
  CHECK_THAT(inward_wavelength_exponent(result, {0.35, 0.55}), WithinRel(2.5, 1e-6));
}

TEST_CASE("the growth of the Mach number with height is fitted") {
  const auto result = with_wave([](double radius, double height, double scaled) {
    return std::polar(std::hypot(radius, height) * std::exp(scaled * scaled / 5), 0.0);
  });
  CHECK_THAT(mach_growth_with_height(result, {1, 1.9}), WithinRel(0.2, 1e-9));
}
