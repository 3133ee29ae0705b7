#include "compare/convergence/convergence.hpp"

#include <fmt/format.h>

#include <cmath>
#include <random>

#include "tests/support/catch.hpp"

using namespace discwave;

namespace {

GridValue on_cells(double cells, double value) { return {1 / std::sqrt(cells), value}; }

/// A wave of the thin-disc flux, in error by 1/zones², that dies at `reach`.
Rung rung(int zones, double q_visc, double reach, double steepening,
          const std::string& setting = "disc.gamma=5/3") {
  const double amplitude = 1e-3;
  const Case setup =
      load_case("polytropic", {fmt::format("grid.zones={}", zones), fmt::format("scheme.q_visc={}", q_visc),
                               "forcing.amplitude=1e-3", setting});
  Rung made{fmt::format("{}.h5", zones),
            {.setup = setup, .summary = {.amplitude = amplitude, .settled = true}}};
  const double flux = outward_flux(setup, amplitude) * (1 - 100.0 / (zones * zones));
  for (int point = 0; point <= 680; ++point) {
    const double radius = 0.6 + 0.005 * point;
    made.result.profiles.radius.push_back(radius);
    made.result.profiles.flux.push_back(flux * std::clamp(0.5 - (radius - reach) / 0.1, 0.0, 1.0));
    made.result.steepening.push_back(steepening);
  }
  return made;
}

Convergence analysed(std::vector<Rung> rungs) {
  return analyse_ladder(std::move(rungs), {.with_response = false});
}

}  // namespace

TEST_CASE("the three examples of Celik et al. (2008) come out to their printed digits") {
  const auto check = [](GridValue fine, GridValue medium, GridValue coarse, double order, double extrapolated,
                        double percent) {
    const Richardson found = richardson(fine, medium, coarse).value();
    CHECK_THAT(found.order, WithinAbs(order, 5e-4));
    CHECK_THAT(found.extrapolated, WithinAbs(extrapolated, 5e-5));
    CHECK_THAT(100 * found.gci.value(), WithinAbs(percent, 5e-4));
  };
  check(on_cells(18000, 6.063), on_cells(8000, 5.972), on_cells(4500, 5.863), 1.534, 6.1685, 2.175);
  check(on_cells(18000, 10.7880), on_cells(4500, 10.7250), on_cells(980, 10.6050), 0.752, 10.8801, 1.067);
  check(on_cells(18000, 6.0042), on_cells(4500, 5.9624), on_cells(980, 6.0909), 1.508, 6.0269, 0.472);
}

TEST_CASE("the example of NASA's NPARC tutorial comes out to its printed digits") {
  const Extrapolation found = extrapolate({{4, 0.96178}, {1, 0.97050}, {2, 0.96854}});
  CHECK(found.sequence == Sequence::converging);
  CHECK_THAT(found.order.value(), WithinAbs(1.786170, 5e-7));
  CHECK_THAT(found.extrapolated.value(), WithinAbs(0.97130, 5e-6));
  CHECK_THAT(100 * found.gci.value(), WithinAbs(0.103083, 5e-7));
}

TEST_CASE("a power law is recovered on any grids, by extrapolation and by the fit") {
  std::mt19937 random(2002);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 200; ++trial) {
    const double order = between(0.5, 4);
    const double limit = between(-3, 3);
    const double coefficient = between(0.1, 2) * (trial % 2 == 0 ? 1 : -1);
    std::vector<GridValue> grids;
    for (double spacing = 1; grids.size() < 5; spacing /= between(1.2, 2.5))
      grids.push_back({spacing, limit + coefficient * std::pow(spacing, order)});
    const Extrapolation found = extrapolate(grids);
    REQUIRE_THAT(found.order.value(), WithinAbs(order, 1e-7));
    REQUIRE_THAT(found.extrapolated.value(), WithinAbs(limit, 1e-8));
    REQUIRE_THAT(found.fit.value().order, WithinAbs(order, 1e-5));
    REQUIRE_THAT(found.fit.value().extrapolated, WithinAbs(limit, 1e-5));
  }
  CHECK_THAT(error_slope({{1, 3}, {0.5, 0.75}, {0.1, 0.03}}).value().slope, WithinRel(2, 1e-12));
}

TEST_CASE("a sequence that cannot be extrapolated is named, and is not") {
  const auto named = [](const std::vector<GridValue>& grids) {
    const Extrapolation found = extrapolate(grids);
    CHECK_FALSE(found.extrapolated);
    CHECK_FALSE(found.gci);
    CHECK(found.order.has_value() == (found.sequence == Sequence::oscillating));
    return to_string(found.sequence);
  };
  CHECK(named({on_cells(18000, 6.0042), on_cells(4500, 5.9624), on_cells(980, 6.0909)}) == "oscillating");
  CHECK(named({{1, 4}, {2, 2}, {4, 1}}) == "diverging");
  CHECK(named({{1, 3}, {2, 2}, {4, 1}}) == "diverging");
  CHECK(named({{1, 4}, {2, 1}, {4, 2}}) == "diverging");
  CHECK(named({{1, 4}, {2, 1}, {4, 1}}) == "diverging");
  CHECK(named({{1, 2}, {2, 2}, {4, 2}}) == "constant");
  CHECK(named({{1, 2}, {2, 3}}) == "too short");
  CHECK_THROWS_AS(extrapolate({{1, 2}, {1, 3}, {2, 4}}), InputError);
  CHECK_THROWS_AS(extrapolate({{1, NAN}}), InputError);
}

TEST_CASE("a verdict needs the sign from resolution, one more, and none against") {
  using enum Dissipation;
  CHECK(combine(physical, physical, physical) == physical);
  CHECK(combine(physical, undecided, physical) == physical);
  CHECK(combine(numerical, numerical, undecided) == numerical);
  CHECK(combine(numerical, numerical, physical) == undecided);
  CHECK(combine(physical, numerical, physical) == undecided);
  CHECK(combine(numerical, undecided, undecided) == undecided);
  CHECK(combine(undecided, physical, physical) == undecided);
}

TEST_CASE("a ladder whose wave goes further on every finer grid is numerical") {
  const Convergence ladder = analysed(
      {rung(400, 4, 2.3, 0.02), rung(100, 4, 1.8, 0.02), rung(400, 1, 2.6, 0.02), rung(200, 4, 2.0, 0.02)});
  const DissipationVerdict& found = ladder.dissipation;
  CHECK(found.verdict == Dissipation::numerical);
  CHECK_THAT(found.signs[0].measured.value(), WithinAbs(1.325 / 1.025 - 1, 1e-3));
  CHECK_THAT(found.signs[1].measured.value(), WithinAbs(1.625 / 1.325 - 1, 1e-3));
  CHECK(found.advised_zones.value() > 400);
  CHECK_THAT(ladder.refinements.at(1).label, ContainsSubstring("q_visc = 1"));

  const Quantity& flux = ladder.analyses.front().quantities.front();
  CHECK_THAT(flux.extrapolation.order.value(), WithinAbs(2, 1e-6));
  CHECK_THAT(flux.extrapolation.extrapolated.value(), WithinAbs(1, 1e-8));
  CHECK_THAT(ladder.analyses.front().converged_radius.value(), WithinAbs(1.952, 1e-3));
}

TEST_CASE("a steep wave that dies in one place is physical, and conflicting signs leave it undecided") {
  CHECK(analysed({rung(200, 4, 1.80, 0.4), rung(400, 4, 1.81, 0.4), rung(400, 1, 1.82, 0.4)})
            .dissipation.verdict == Dissipation::physical);
  const auto conflict = analysed({rung(200, 4, 1.8, 0.4), rung(400, 4, 2.2, 0.4)}).dissipation;
  CHECK(conflict.verdict == Dissipation::undecided);
  CHECK_THAT(conflict.reason, ContainsSubstring("conflict"));
}

TEST_CASE("an undecided ladder says what would settle it") {
  using Words = std::vector<std::string>;
  // The sign from resolution is clear, so the same grids need only a second viscosity.
  CHECK(analysed({rung(200, 4, 1.8, 0.2), rung(400, 4, 2.2, 0.2)}).dissipation.settling_options ==
        Words{"--zones", "200,400", "--q-visc", "4,1"});
  const auto lone = analysed({rung(400, 4, 1.8, 0.4)}).dissipation;
  CHECK(lone.settling_options.at(1).ends_with(std::to_string(lone.advised_zones.value())));
  CHECK(analysed({rung(200, 4, 1.8, 0.02), rung(400, 4, 2.2, 0.02)}).dissipation.settling_options.empty());
}

TEST_CASE("one grid, two nearly equal ones, or a wave that never dies decide nothing") {
  CHECK(analysed({rung(400, 4, 1.8, 0.4)}).dissipation.verdict == Dissipation::undecided);
  CHECK(analysed({rung(400, 4, 1.8, 0.4), rung(410, 4, 1.8, 0.4)}).dissipation.verdict ==
        Dissipation::undecided);
  CHECK(analysed({rung(200, 4, 9, 0.4), rung(400, 4, 9, 0.4)}).dissipation.verdict == Dissipation::undecided);
}

TEST_CASE("results of different problems, or twice the same, are no ladder") {
  CHECK_THROWS_WITH(refinements_of({rung(100, 4, 2, 0), rung(200, 4, 2, 0, "disc.gamma=1.4")}),
                    ContainsSubstring("disc.gamma"));
  CHECK_THROWS_WITH(refinements_of({rung(100, 4, 2, 0), rung(100, 4, 2, 0)}),
                    ContainsSubstring("same settings"));
}
