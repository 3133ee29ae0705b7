// The paper's runs, the rules of the scorecard, and its measures on fields whose answers are known.
#include <cmath>
#include <complex>
#include <numbers>

#include "compare/reproduce/field_measures.hpp"
#include "compare/reproduce/reproduction.hpp"
#include "tests/support/catch.hpp"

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
