#include "linear/disc/stability.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/catch.hpp"

using namespace discwave;

namespace {

/// The paper's disc, without an atmosphere of ours.
Case bare(const std::string& name, std::vector<std::string> overrides = {}) {
  overrides.emplace_back("atmosphere.corona=0");
  return load_case(name, overrides);
}

double least_epicyclic_squared(const Case& setup) {
  const Equilibrium disc(setup);
  double least = 1;
  for (int step = 0; step <= 1000; ++step) {
    const double radius = setup.disc.outer_radius * (0.8 + 0.0005 * step);
    least = std::min(least, stability_at(disc, setup.disc.gamma, radius, 0).epicyclic_squared);
  }
  return least;
}

}  // namespace

TEST_CASE("a thin isothermal disc has the buoyancy frequency of the closed form") {
  const Equilibrium disc(bare("isothermal", {"disc.aspect_ratio=0.001"}));
  // N² = (1 − 1/γ)(z/H)² Ω², to order (z/R)².
  const Stability found = stability_at(disc, 1.4, 3, 0.006);
  CHECK_THAT(found.buoyancy_squared, WithinRel(4 * (1 - 1 / 1.4), 1e-4));
  CHECK_THAT(found.epicyclic_squared, WithinRel(1, 1e-4));
}

// The figures below are from an independent implementation.
TEST_CASE("the outer edges of the paper's discs are Rayleigh-unstable") {
  CHECK_THAT(least_epicyclic_squared(bare("isothermal", {"disc.aspect_ratio=0.05"})), WithinAbs(-0.07, 0.01));
  CHECK_THAT(least_epicyclic_squared(bare("isothermal")), WithinAbs(-0.21, 0.01));
  CHECK_THAT(least_epicyclic_squared(bare("polytropic", {"disc.optical_depth=5"})), WithinAbs(-0.66, 0.01));
  CHECK_THAT(unstable_regions(bare("isothermal")).front().description(), ContainsSubstring("Rayleigh"));
}

TEST_CASE("the inner edge of the isothermal disc is unstable, though κ² and N² are positive there") {
  const auto regions = unstable_regions(bare("isothermal"));
  const auto inner =
      std::ranges::find_if(regions, [](const UnstableRegion& region) { return region.worst_radius < 1; });
  REQUIRE(inner != regions.end());
  CHECK_THAT(inner->radius[0], WithinAbs(0.55, 0.02));
  CHECK_THAT(inner->radius[1], WithinAbs(0.77, 0.02));
  CHECK_THAT(inner->height[0], WithinAbs(4, 0.3));
  CHECK_THAT(inner->growth_rate(), WithinRel(std::sqrt(0.086), 0.03));
  CHECK(inner->worst.epicyclic_squared > 0);
  CHECK(inner->worst.buoyancy_squared > 0);
  CHECK(check_equilibrium(bare("isothermal")).size() == regions.size());
}

TEST_CASE("convection is named, and a wedge that keeps clear of the edges is stable") {
  CHECK_THAT(check_equilibrium(bare("polytropic", {"disc.gamma=1.4"})).at(0),
             ContainsSubstring("convectively"));
  CHECK(check_equilibrium(load_case("isothermal", {"grid.radius=[0.9, 5]"})).empty());
}
