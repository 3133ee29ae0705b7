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
      load_case("isothermal"), load_case("polytropic"), load_case("polytropic", {"atmosphere.corona=0.01"}),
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
    for (const double slope : {0.02, 0.09, 0.11, 0.125, 0.25, 0.55}) {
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

TEST_CASE("the corona is isothermal along a vertical line, and adds its density and pressure") {
  const Equilibrium bare(load_case("polytropic", {"atmosphere.corona=0"}));
  const Equilibrium disc(
      load_case("polytropic", {"atmosphere.corona=1e-3", "atmosphere.corona_temperature=3"}));
  const double radius = GENERATE(0.6, 1.7, 3.5);
  const double warm = 3 * bare.at(radius, 0).temperature;
  for (const double z : {0.0, 0.11 * radius, 0.3 * radius}) {
    const double added =
        1e-3 * std::pow(radius, -1.5) * std::exp((1 / std::hypot(radius, z) - 1 / radius) / warm);
    const double own = std::exp(bare.at(radius, z).log_density);
    const auto gas = disc.at(radius, z);
    CHECK_THAT(std::exp(gas.log_density), WithinRel(own + added, 1e-11));
    CHECK_THAT((own + added) * gas.temperature,
               WithinRel(own * bare.at(radius, z).temperature + added * warm, 1e-11));
  }
}

TEST_CASE("every case gets the same corona and no sponge, unless it gives ambient gas or a sponge") {
  const std::string disc = GENERATE("isothermal", "polytropic");
  const AtmosphereSettings standard = load_case(disc).atmosphere;
  CHECK(standard.corona > 0);
  for (const char* change : {"forcing.mach=0.1", "forcing.amplitude=1e-3", "forcing.kind=breathing"}) {
    const AtmosphereSettings atmosphere = load_case(disc, {change}).atmosphere;
    CHECK(atmosphere.corona == standard.corona);
    CHECK(atmosphere.corona_temperature == standard.corona_temperature);
    CHECK(atmosphere.sponge + atmosphere.ambient == 0);
  }
  CHECK(load_case(disc, {"atmosphere.ambient=1e-6"}).atmosphere.corona == 0);
  CHECK(load_case(disc, {"atmosphere.sponge=1e-4"}).atmosphere.corona == 0);
  CHECK(load_case(disc, {"atmosphere.sponge=1e-4"}).atmosphere.ambient > 0);
}
