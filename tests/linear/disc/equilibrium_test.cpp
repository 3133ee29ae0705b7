#include "linear/disc/equilibrium.hpp"

#include <cmath>
#include <numbers>

#include "linear/disc/absorption.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/io/errors.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;

TEST_CASE("pressure, rotation and the point mass balance in both directions") {
  const Case setup = GENERATE(
      load_case("isothermal", {"atmosphere.ambient=0"}), load_case("polytropic", {"atmosphere.ambient=0"}),
      load_case("polytropic", {"atmosphere.ambient=0", "disc.optical_depth=5", "disc.polytropic_index=3",
                               "disc.aspect_ratio=0.15", "disc.density_slope=0.7"}));
  const Equilibrium disc(setup);
  const auto log_pressure = [&](double radius, double height) {
    const auto gas = disc.at(radius, height);
    return gas.log_density + std::log(gas.temperature);
  };
  // Central differences of this step are good to 1e-8 of gravity, even on the tapers.
  constexpr double h = 1e-6;
  for (const double radius : {0.55, 0.62, 1.0, 2.9, 3.3}) {
    for (const double slope : {0.02, 0.09, 0.11, 0.25}) {
      const double z = slope * radius;
      const auto gas = disc.at(radius, z);
      const double gravity = std::pow(std::hypot(radius, z), -3);
      const double radial =
          gas.temperature * (log_pressure(radius + h, z) - log_pressure(radius - h, z)) / (2 * h);
      const double vertical =
          gas.temperature * (log_pressure(radius, z + h) - log_pressure(radius, z - h)) / (2 * h);
      CHECK_THAT(radius * gas.rotation_squared, WithinRel(radial + radius * gravity, 1e-7));
      CHECK_THAT(vertical, WithinRel(-z * gravity, 1e-6));
    }
  }
}

TEST_CASE("the polytrope obeys the paper's equation of state and density profile") {
  const Equilibrium disc(load_case("polytropic", {"atmosphere.ambient=0"}));
  const double radius = GENERATE(0.3, 0.6, 1.3, 3.0, 5.0);
  const double midplane = std::pow(radius, -1.5) *
                          (0.01 + std::tanh((radius - 0.6) / 0.06) / 2 + std::tanh((3 - radius) / 0.3) / 2);
  CHECK_THAT(disc.midplane_density(radius), WithinRel(midplane, 1e-12));
  const double sound_squared = 0.5 * std::pow(0.01, 1 / 1.5) * 0.01 / radius;
  for (const double slope : {0.0, 0.05, 0.1, 0.15}) {
    const auto gas = disc.at(radius, slope * radius);
    const double over_surface = std::exp(gas.log_density) / (0.01 * midplane);
    CHECK_THAT(gas.temperature,
               WithinRel(sound_squared * (std::pow(over_surface, 1 / 1.5) / 2.5 + 1), 1e-12));
  }
}

TEST_CASE("ambient gas adds density at the local temperature, also where the disc's own underflows") {
  const Equilibrium bare(load_case("polytropic", {"atmosphere.ambient=0", "disc.optical_depth=1e8"}));
  const Equilibrium filled(load_case("polytropic", {"atmosphere.ambient=1e-6", "disc.optical_depth=1e8"}));
  CHECK(bare.at(1, 0.3).log_density < -800);
  CHECK_THAT(std::exp(filled.at(1, 0.3).log_density), WithinRel(1e-6 * bare.midplane_density(1), 1e-12));
  CHECK_THAT(std::exp(filled.at(1, 0).log_density), WithinRel((1 + 1e-6) * bare.midplane_density(1), 1e-12));
  CHECK(filled.at(1, 0.1).temperature == bare.at(1, 0.1).temperature);
}

TEST_CASE("an unstable equilibrium is warned of, with its place") {
  // The values of κ²/Ω_K² are from an independent implementation.
  const auto warning = [](const std::string& name, const std::vector<std::string>& overrides) {
    const auto warnings = check_equilibrium(load_case(name, overrides));
    return warnings.empty() ? "" : warnings.front();
  };
  CHECK_THAT(warning("isothermal", {"disc.aspect_ratio=0.05"}), ContainsSubstring("-0.07"));
  CHECK_THAT(warning("isothermal", {}), ContainsSubstring("-0.21"));
  CHECK_THAT(warning("polytropic", {"disc.optical_depth=5"}),
             ContainsSubstring("r = 3.04") && ContainsSubstring("-0.66"));
  CHECK_THAT(warning("polytropic", {"disc.gamma=1.4"}), ContainsSubstring("convectively"));
  CHECK(warning("polytropic", {}).empty());
}

TEST_CASE("a wedge that holds no rotation is refused") {
  CHECK_THROWS_AS(check_equilibrium(load_case("isothermal", {"disc.outer_width=0.05"})), InputError);
}

TEST_CASE("the forcings have the paper's shapes, resonances and a smooth ramp") {
  CHECK(forcing_radial_factor(2) == 0.25);
  CHECK(forcing_polar_factor(ForcingKind::radial, 0.3).r == 1);
  CHECK(forcing_polar_factor(ForcingKind::breathing, 0.3).theta == 0.3);
  CHECK(forcing_polar_factor(ForcingKind::corrugation, 0.3).theta == 1);
  CHECK_THAT(resonance_radius(load_case("polytropic", {"forcing.kind=breathing"})), WithinAbs(1.387, 5e-4));
  CHECK_THAT(resonance_radius(load_case("polytropic", {"forcing.frequency=0.125"})), WithinRel(4, 1e-14));
  const double crest = std::numbers::pi / 2;
  CHECK_THAT(forcing_time_factor({.frequency = 1, .ramp_periods = 0}, crest), WithinRel(1, 1e-14));
  CHECK_THAT(forcing_time_factor({.frequency = 1, .ramp_periods = 0.5}, crest), WithinRel(0.5, 1e-14));
}

TEST_CASE("damping layers and the sponge have their stated rates") {
  const Case setup = load_case("polytropic", {"forcing.frequency=1.5"});
  const double edge = 0.6 * std::exp(0.1);
  CHECK(damping_rate(setup, 0.6, 0.61) == 3);
  CHECK(damping_rate(setup, 1, 2) == 0);
  CHECK_THAT(damping_rate(setup, edge / 1.01, edge * 1.01), WithinRel(1.5, 1e-12));
  CHECK(damping_rate(load_case("polytropic", {"boundary.damping_width=[0,0]"}), 0.59, 0.61) == 0);
  CHECK(sponge_strength({.sponge = 1e-4}, std::log(1e-3)) == 0);
  CHECK_THAT(sponge_strength({.sponge = 1e-4}, std::log(1e-5)), WithinRel(0.25, 1e-12));
  CHECK(sponge_strength({.sponge = 1e-4}, -500) == 1);
  CHECK(sponge_strength({.sponge = 0}, -500) == 0);
}

TEST_CASE("the automatic atmosphere follows the strength of the wave, however that is given") {
  const auto sponge = [](const std::string& name, const std::string& strength) {
    return load_case(name, {strength}).atmosphere.sponge;
  };
  CHECK(sponge("isothermal", "forcing.mach=0.001") == 4e-7);
  CHECK(sponge("isothermal", "forcing.kind=corrugation") == 1e-9);
  CHECK(sponge("isothermal", "forcing.mach=0.01") == 1e-6);
  CHECK(load_case("isothermal", {"forcing.mach=0.01", "forcing.kind=breathing"}).atmosphere.sponge == 1e-7);
  CHECK(sponge("isothermal", "forcing.mach=0.1") == 1e-4);
  CHECK(sponge("isothermal", "forcing.amplitude=7e-3") == 1e-4);
  const Case thick =
      load_case("isothermal", {"forcing.mach=0.1", "disc.aspect_ratio=0.2", "grid.scale_heights=5"});
  CHECK(thick.atmosphere.ambient == 1e-5);
  CHECK(thick.atmosphere.sponge == 1e-3);
  CHECK(sponge("polytropic", "forcing.amplitude=1.54e-5") == 3e-6);
  CHECK(sponge("polytropic", "disc.aspect_ratio=0.05") == 1e-6);
  CHECK(sponge("polytropic", "forcing.mach=0.03") == 1e-4);
  CHECK(load_case("polytropic", {"forcing.mach=0.03", "disc.aspect_ratio=0.2"}).atmosphere.sponge == 1e-10);
}
