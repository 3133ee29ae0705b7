#include "linear/disc/polar_zones.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/catch.hpp"

using namespace discwave;

namespace {

std::vector<double> fitted_faces(const std::string& name, int zones,
                                 std::vector<std::string> overrides = {}) {
  overrides.insert(overrides.end(),
                   {"grid.zones=[100," + std::to_string(zones) + "]", "grid.polar_spacing=fitted"});
  return polar_faces(load_case(name, overrides));
}

}  // namespace

TEST_CASE("fitted faces fall from wall to wall, are symmetric to the bit, and refine one map") {
  const std::string name = GENERATE("polytropic", "isothermal", "protoplanetary");
  const int zones = GENERATE(3, 4, 45, 90);
  const Case setup = load_case(name);
  const auto faces = fitted_faces(name, zones);
  const auto finer = fitted_faces(name, 2 * zones);
  REQUIRE(std::ssize(faces) == zones + 1);
  CHECK(faces.front() == setup.grid.scale_heights * setup.disc.aspect_ratio);
  CHECK(std::ranges::adjacent_find(faces, std::less_equal{}) == faces.end());
  for (std::size_t face = 0; face < faces.size(); ++face) {
    CHECK(faces[face] == -faces[zones - face]);
    CHECK_THAT(finer[2 * face], WithinAbs(faces[face], 1e-15));
  }
}

TEST_CASE("the finest zones lie at a polytrope's surface, and those of its corona are three even ones wide") {
  const auto faces = fitted_faces("polytropic", 600);
  const auto widths = widths_along({faces.rbegin(), faces.rend()});
  const double finest = faces[std::ranges::min_element(widths) - widths.begin()];
  CHECK_THAT(std::abs(finest) / 0.1, WithinAbs(1.05, 0.15));  // The surface is at H, and a tenth of it thick.
  CHECK_THAT(widths.front(), WithinRel(3 * 0.6 / 600, 1e-6));
}

TEST_CASE(
    "where sound is equally fast at all heights, any finer zone would shorten the step, so all are even") {
  // On the sphere, T ∝ 1/R changes by 1 − cos 0.005, or 1e-5.
  const auto faces = fitted_faces("isothermal", 20,
                                  {"disc.aspect_ratio=0.001", "grid.scale_heights=5", "atmosphere.corona=0"});
  for (int face = 0; face <= 20; ++face) CHECK_THAT(faces[face], WithinAbs(0.005 * (1 - face / 10.0), 1e-7));
}

TEST_CASE(
    "zones are fitted unless a case gives both of their numbers, and stay as they are when it is printed") {
  const auto spacing = [](const Case& setup) { return setup.grid.polar_spacing; };
  const Case usual = load_case("polytropic");
  CHECK(spacing(usual) == PolarSpacing::fitted);
  CHECK(spacing(parse_case(to_toml(usual), "printed")) == PolarSpacing::fitted);
  CHECK(spacing(with_overrides(usual, {"grid.zones=100"})) == PolarSpacing::fitted);
  CHECK(spacing(with_overrides(usual, {"grid.zones=[100,31]"})) == PolarSpacing::even);
  CHECK(spacing(with_zones(usual, 100, 31)) == PolarSpacing::fitted);
  CHECK_THROWS_WITH(load_case("polytropic", {"grid.polar_spacing=fine"}),
                    ContainsSubstring("grid.polar_spacing") && ContainsSubstring("\"fitted\""));
}

TEST_CASE("N_r alone refines a case's own grid") {
  const auto [own, radial, polar] = GENERATE(table<std::string, int, int>({{"[100, 41]", 200, 81},
                                                                           {"[100, 41]", 50, 21},
                                                                           {"[100, 40]", 300, 120},
                                                                           {"[400, 4]", 16, 4},
                                                                           {"[578, 183]", 145, 45}}));
  const Case setup = parse_case("[grid]\nzones = " + own, "own", {"grid.zones=" + std::to_string(radial)});
  CHECK(setup.grid.radial_zones == radial);
  CHECK(setup.grid.polar_zones == polar);  // The last follows the paper's rule, as the case's own zones do.
  CHECK(setup.grid.polar_spacing == PolarSpacing::even);
  CHECK(load_case("drag-isothermal-radial", {"grid.zones=400"}).grid.polar_zones == 161);
}
