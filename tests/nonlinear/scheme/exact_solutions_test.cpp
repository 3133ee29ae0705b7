#include <cmath>

#include "nonlinear/run/test_problems.hpp"
#include "nonlinear/scheme/instruction_set.hpp"
#include "nonlinear/scheme/solver.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;

namespace {

/// The order at which `error` falls when the zones are doubled.
template <class Error>
double order_of(Error error, TestSettings settings) {
  const double coarse = error(settings);
  settings.zones *= 2;
  return std::log2(coarse / error(settings));
}

/// A step so short that the viscosity is never capped: the step leaves room for an eighth of q_visc = 4.
TestSettings uncapped(TestSettings settings = {}) {
  settings.scheme.courant /= 8;
  return settings;
}

double sod_error(const TestSettings& settings) { return sod_tube(settings).density_error; }

}  // namespace

TEST_CASE("Sod's tube has the exact pressure and velocity, with every option and in both directions") {
  TestSettings settings{.direction = GENERATE(Along::radial, Along::polar)};
  settings.scheme.viscosity = GENERATE(Viscosity::von_neumann, Viscosity::tensor);
  settings.scheme.linear_viscosity = GENERATE(0.0, 0.1);
  settings.scheme.subcycling = GENERATE(false, true);
  const ShockTube tube = sod_tube(uncapped(settings));
  // The scheme evolves the internal energy, so its jump conditions hold to a few parts in a thousand, not
  // exactly.
  CHECK_THAT(tube.pressure, WithinRel(0.30313, 5e-3));
  CHECK_THAT(tube.velocity, WithinRel(0.92745, 5e-3));
  // The density falls by 0.875 in all; smearing that over six zones would give this error.
  CHECK(tube.density_error < 0.875 * 6 / 4 / settings.zones);
}

TEST_CASE("one step of a uniform expansion thins cold gas to second order, in both directions") {
  constexpr double far_away = 1e6;
  constexpr double expansion = 0.05;  // Δt ∂v/∂x
  const bool radial = GENERATE(true, false);
  SchemeSettings scheme = TestSettings().scheme;
  scheme.q_visc = 0;
  Solver solver({.grid = {9, 9, far_away, far_away + 9, 4.5 / far_away}, .scheme = scheme});
  solver.fill([&](double radius, double latitude) {
    const double speed = expansion * (radial ? radius - far_away - 4.5 : -latitude * far_away);
    return Primitive{1, 1e-12, radial ? speed : 0, radial ? 0 : speed};
  });
  solver.run_to(1);
  REQUIRE(solver.clock().steps == 1);
  // In the step's velocity field the density falls as e^−x. The second term of that is x²/2, the third x³/6.
  CHECK_THAT(solver.state().density(4, 4), WithinAbs(std::exp(-expansion), std::pow(expansion, 3) / 5));
}

TEST_CASE("Sod's tube converges at the order 2/3 of a contact, or better") {
  CHECK(order_of(sod_error, uncapped()) > 2.0 / 3);
}

TEST_CASE(
    "a spherical blast follows Sedov's law, and its shock crosses the bands as if they were not there") {
  TestSettings settings = uncapped();
  const Blast global = sedov_blast(settings);
  settings.scheme.subcycling = true;
  const Blast banded = sedov_blast(settings);
  const double zone = std::log(1.25 / 0.04) / settings.zones;
  for (const Blast& blast : {global, banded}) {
    CHECK_THAT(blast.shock_radius, WithinAbs(1, 2 * zone));  // The shock is four zones wide.
    CHECK_THAT(blast.energy, WithinAbs(1, 5 * zone));        // R ∝ E^(1/5), so this is one zone in R.
    CHECK(blast.mass_drift < 1e-14);
  }
  CHECK_THAT(banded.shock_radius, WithinAbs(global.shock_radius, zone / 2));
  CHECK(banded.row_steps < global.row_steps / 2);
}

TEST_CASE("the capped viscosity captures the same blast in the steps of a weak one") {
  const Blast capped = sedov_blast({});
  const double zone = std::log(1.25 / 0.04) / TestSettings().zones;
  CHECK_THAT(capped.shock_radius, WithinAbs(1, 2 * zone));
  CHECK_THAT(capped.energy, WithinAbs(1, 10 * zone));  // the same two zones in R
  TestSettings weak;
  weak.scheme.q_visc = 0.5;
  // Uncapped, it would need eight times the steps.
  CHECK_THAT(capped.row_steps, WithinRel(sedov_blast(weak).row_steps, 0.1));
}

TEST_CASE("van Leer transport is of second order, and donor-cell of first") {
  TestSettings settings{.direction = GENERATE(Along::radial, Along::polar)};
  CHECK(order_of(advection_error, settings) > 1.8);
  settings.zones = 400;
  settings.scheme.interpolation = Interpolation::donor_cell;
  CHECK_THAT(order_of(advection_error, settings), WithinAbs(1, 0.2));
}

TEST_CASE("a sound wave has the phase error of the staggered leapfrog") {
  const TestSettings settings{.zones = 32};
  CHECK_THAT(order_of(sound_wave_error, settings), WithinAbs(2, 0.1));
  // The frequency is low by Σk⁴Δx²/(24 k²) in space, less a share in time; |cos·cos| has the mean 4/π².
  const double pi = std::acos(-1.0);
  const double spatial = 17.0 / 5 * std::pow(pi / settings.zones, 2) / 24 * 2.5 * pi * 4 / (pi * pi);
  CHECK(sound_wave_error(settings) < spatial);
  CHECK(sound_wave_error(settings) > spatial / 2);
}

TEST_CASE("an epicycle has the phase error of the leapfrog") {
  const int steps = GENERATE(50, 100);
  const double phase = 2.5 * std::acos(-1.0);
  // The frequency is high by (κΔt)²/24. Across the ring κ³ varies by 2%.
  CHECK_THAT(epicycle_error({.zones = steps}), WithinRel(phase * std::pow(phase / steps, 2) / 24, 0.05));
}

TEST_CASE("every instruction set of this machine solves the shock tube alike") {
  const auto names = instruction_sets();
  REQUIRE(names.back() == "portable");
  const TestSettings settings{.zones = 101, .direction = GENERATE(Along::radial, Along::polar)};
  const ShockTube best = sod_tube(settings);
  for (const auto& name : names) {
    use_instruction_set(name);
    CHECK(instruction_set() == name);
    // They differ in whether multiply-adds are rounded once or twice.
    CHECK_THAT(sod_tube(settings).density_error, WithinRel(best.density_error, 1e-9));
  }
  use_instruction_set(names.front());
}
