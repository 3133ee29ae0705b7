#include "linear/wkb/wave.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "linear/disc/equilibrium.hpp"
#include "linear/io/built_in.hpp"
#include "linear/io/table.hpp"
#include "linear/resonance/resonance.hpp"
#include "linear/wkb/rays.hpp"
#include "linear/wkb/resonant_mach.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;
using std::numbers::pi;
using Complex = std::complex<double>;

TEST_CASE("the polytrope's f mode is that of the reference table") {
  const Table table = parse_table(*built_in_file("reference/wkb.csv"), "wkb.csv",
                                  {{"radius"},
                                   {"wavenumber"},
                                   {"peak_height"},
                                   {"peak_mach_per_amplitude"},
                                   {"midplane_mach_per_amplitude"}});
  const Profiles found = Wave(load_case("polytropic")).profiles(table.columns[0], 1);
  REQUIRE(found.radius.size() == 5);
  for (std::size_t i = 0; i < found.radius.size(); ++i) {
    CAPTURE(found.radius[i]);
    // The table is good to 1e-3.
    CHECK_THAT(found.wavenumber[i], WithinRel(table.columns[1][i], 1e-3));
    CHECK_THAT(found.peak_height[i], WithinRel(table.columns[2][i], 1e-3));
    CHECK_THAT(found.peak_mach[i], WithinRel(table.columns[3][i], 1e-3));
    CHECK_THAT(found.midplane_mach[i], WithinRel(table.columns[4][i], 1e-3));
  }
}

TEST_CASE("the isothermal f mode has the wavenumber and phase of a plane sound wave") {
  const Wave wave(load_case("isothermal"));
  for (const double r : {1.003, 1.2, 2.5, 12.9}) {
    // k²c² = ω² − Ω², and ∫k dR has a closed form.
    const double root = std::sqrt(r * r * r - 1);
    const double sound = std::sqrt(5.0 / 3);
    CHECK_THAT(wave.profiles({r}, 1).wavenumber[0], WithinRel(root / sound, 1e-5));
    CHECK_THAT(wave.phase({r})[0], WithinRel(2 * (root - std::atan(root)) / (3 * 0.1 * sound), 1e-5));
  }
}

TEST_CASE("the stated error of the wavenumber is of the size of the true one") {
  // A breathing forcing launches p1e alone, whose k has a closed form in an isothermal disc with γ = 1.
  const Wave wave(load_case("isothermal", {"forcing.kind=breathing", "disc.gamma=1"}));
  double error = 0;
  for (int step = 1; step <= 200; ++step) {
    const double r = std::cbrt(2.0) * std::pow(10.0, step / 200.0);
    const double squared = r * r * r;
    const double exact = std::sqrt((squared - 1) * (squared - 2) / squared);
    error = std::max(error, std::abs(wave.profiles({r}, 1).wavenumber[0] / exact - 1));
  }
  // The estimate comes from eight radii, and may miss the worst.
  CHECK(wavenumber_error(wave) > error / 3);
  CHECK(wavenumber_error(wave) < error * 3);
}

TEST_CASE("every mode has its local wavenumber, and its fields carry its share of the flux") {
  const std::string model = GENERATE("polytropic", "isothermal");
  const std::string kind = GENERATE("radial", "breathing", "corrugation");
  const Case setup =
      load_case(model, {"forcing.kind=" + kind, "disc.aspect_ratio=0.01", "grid.radius=[0.5,2.6]"});
  const Wave wave(setup);
  const auto shares = principal_shares(setup);
  REQUIRE(wave.modes().size() == shares.size());

  const int angles = 1000;
  const double step = 2 * 0.01 * setup.grid.scale_heights / angles;
  std::vector<double> theta(angles);
  for (int j = 0; j < angles; ++j) theta[j] = pi / 2 + step * (j + 0.5 - angles / 2.0);
  for (std::size_t m = 0; m < shares.size(); ++m) {
    const LaunchedMode& mode = wave.modes()[m];
    CAPTURE(model, mode.name);
    const double r = mode.outward ? 2.07 : 0.63;
    const Profiles profiles = wave.profiles({r}, 2);
    const Mode local = mode_at_frequency(Column(setup), shares[m].name, std::pow(r, 1.5));
    CHECK_THAT(profiles.wavenumber[0], WithinRel(local.wavenumber, 1e-5));

    const double expected = (mode.outward ? 4 : -4) * shares[m].fraction * launched_flux(setup);
    CHECK_THAT(profiles.flux[0], WithinRel(expected, 1e-12));
    const WaveFields fields = wave.fields({r}, theta, 2, mode.name);
    double sum = 0;
    for (int j = 0; j < angles; ++j)
      sum += std::real(std::conj(fields.velocity_r(0, j)) * fields.pressure(0, j));
    // The arc of the sphere differs from the height by (z/R)²/8, which is about 1e-4 where the flux is.
    CHECK_THAT(pi * r * r * sum * step, WithinRel(expected, 5e-4));
  }
}

TEST_CASE("at the resonance the waveform is the Airy or Fresnel solution") {
  const std::string kind = GENERATE("radial", "breathing", "corrugation");
  const Case setup = load_case("isothermal", {"forcing.kind=" + kind, "disc.aspect_ratio=0.001",
                                              "grid.radius=[0.8,1.7]", "disc.gamma=1.4"});
  const Wave wave(setup);
  const Resonance resonance = resonance_of(setup, Column(setup), principal_shares(setup).front());
  for (const double x : {-1.0, -1e-6, 0.0, 1e-6, 1.0}) {
    CAPTURE(kind, x);
    const double r = resonance.radius + x * resonance.length();
    // The forcing goes as sin ωt, so that Y has a further factor i, and v = −iωξ.
    const Complex y = resonance.at(x * resonance.length()).value;
    Complex ratio;
    if (kind == "radial") {
      // ξ_R = ξ₀ exp((γ − 1) z²/2γH²) has ∫ρξ_R dz = √γ Σ ξ₀, which is fΣY with f = √(γ(2 − γ)).
      ratio = wave.fields({r}, {pi / 2}, 1, "fe").velocity_r(0, 0) / (std::sqrt(2 - 1.4) * y);
    } else {
      const double height = 1e-4 * r;
      ratio =
          wave.fields({r}, {pi / 2 - 1e-4}, 1).velocity_theta(0, 0) / (kind == "breathing" ? height * y : y);
    }
    // The resonant solution ignores factors such as Ω² ∝ R⁻³, so it errs by a few times X/R, which is under
    // 2%.
    CHECK(std::abs(ratio - 1.0) < 1e-3 + 4 * std::abs(r / resonance.radius - 1));
  }
}

TEST_CASE("forcing.mach sets the amplitude, and the quick estimate is near it") {
  const auto [model, per_amplitude] =
      GENERATE(table<std::string, double>({{"polytropic", 65}, {"isothermal", 15}}));
  const Case setup = load_case(model, {"forcing.mach=0.03"});
  const Wave wave(setup);
  std::vector<double> radii;
  for (double r = 0.8005; r < 1.2; r += 0.001) radii.push_back(r);
  const auto mach = wave.profiles(radii, wave.amplitude()).midplane_mach;
  CHECK_THAT(*std::max_element(mach.begin(), mach.end()), WithinRel(0.03, 2e-3));
  // The values expected are those of nonlinear runs.
  CHECK_THAT(resonant_mach_per_amplitude(setup), WithinRel(per_amplitude, 0.1));
}

TEST_CASE("a channelled wave shocks where its peak reaches Mach 0.15") {
  const Wave wave(load_case("polytropic"));
  // The reference table has a peak Mach number of 858.6 A₀ at r = 1.8.
  const auto shock = wave.shock(0.15 / 858.6);
  REQUIRE(shock);
  CHECK(shock->cause == Shock::Cause::channelling);
  CHECK_THAT(shock->radius, WithinAbs(1.8, 1e-3));
  CHECK(wave.shock(-0.15 / 858.6)->radius == shock->radius);
  CHECK_FALSE(wave.shock(1e-9));
  CHECK_FALSE(wave.shock(0));
}

TEST_CASE("a plane sound wave shocks where its steepening integral is 1") {
  // With γ = 1 the f mode is the only one, and is the same at every height.
  const Case setup = load_case("isothermal", {"disc.gamma=1", "disc.aspect_ratio=0.02"});
  const Wave wave(setup);
  CHECK(wave.modes().size() == 1);
  const Equilibrium disc(setup);
  const double step = 1e-3;
  double integral = 0;
  for (double r = 1 + step / 2; r < 6; r += step) {
    const double sound = 0.02 / std::sqrt(r);
    const double wavenumber = std::sqrt(1 - std::pow(r, -3)) / sound;
    const double surface_density = std::sqrt(2 * pi) * 0.02 * r * disc.midplane_density(r);
    const double displacement =
        std::sqrt(launched_flux(setup) / (pi * r * wavenumber * sound * sound * surface_density));
    integral += wavenumber * displacement * wavenumber * step;
  }
  const auto shock = wave.shock(1 / integral);
  REQUIRE(shock);
  CHECK(shock->cause == Shock::Cause::steepening);
  // The Airy solution changes the first 3 of some 450 radians.
  CHECK_THAT(shock->radius, WithinRel(6, 2e-3));
}

TEST_CASE("rays stay level in an isothermal disc, and leave a polytrope through its top") {
  const Ray level = acoustic_ray(load_case("isothermal"), 1, 0.1);
  CHECK(level.radius.back() > 12.9);
  CHECK_THAT(level.height.back(), WithinAbs(0.1, 1e-8));

  const Case setup = load_case("polytropic");
  const Equilibrium disc(with_overrides(setup, {"atmosphere.corona=0"}));  // Rays do not see the corona.
  const auto rays = acoustic_rays(setup, 3);
  REQUIRE(rays.size() == 3);
  for (const Ray& ray : rays) {
    const std::size_t last = ray.radius.size() - 1;
    CHECK(ray.height[last] / ray.radius[last] > 0.3);
    // c goes as distance^(−1/2) along any line from the centre, so x·n/c grows by 3/2 of the travel time.
    double time = 0;
    double moment = 0;
    for (std::size_t i = 0; i < last; ++i) {
      const double run = ray.radius[i + 1] - ray.radius[i];
      const double rise = ray.height[i + 1] - ray.height[i];
      const double radius = ray.radius[i] + run / 2;
      const double height = ray.height[i] + rise / 2;
      const double sound = std::sqrt(disc.at(radius, height).temperature);
      const double length = std::hypot(run, rise);
      moment = (radius * run + height * rise) / (length * sound) - 1.5 * (time + length / (2 * sound));
      time += length / sound;
    }
    CHECK_THAT(moment, WithinRel(1 / std::sqrt(disc.at(1, ray.height[0]).temperature), 2e-3));
  }
}

TEST_CASE("the mean speed is the perimeter of the velocity ellipse over 2π") {
  CHECK_THAT(mean_speed(Complex(0, 3), Complex(0, -4)), WithinRel(10 / pi, 1e-12));
  CHECK_THAT(mean_speed(2, Complex(0, 2)), WithinRel(2, 1e-12));
  CHECK(mean_speed(0, 0) == 0);
  const Complex first(0.3, -1.1);
  const Complex second(0.8, 0.5);
  double sum = 0;
  for (int i = 0; i < 200; ++i) {
    const Complex turn = std::polar(1.0, 2 * pi * i / 200);
    sum += std::hypot(std::real(first * turn), std::real(second * turn)) / 200;
  }
  CHECK_THAT(mean_speed(first, second), WithinRel(sum, 1e-12));
}

TEST_CASE("a waveform that cannot be given is refused with the reason") {
  CHECK_THROWS_WITH(Wave(load_case("polytropic", {"forcing.kind=none"})), ContainsSubstring("forcing.kind"));
  CHECK_THROWS_WITH(Wave(load_case("polytropic", {"forcing.amplitude=1e-5", "forcing.frequency=10"})),
                    ContainsSubstring("outside grid.radius"));
  CHECK_THROWS_WITH(Wave(load_case("isothermal", {"forcing.kind=corrugation", "grid.scale_heights=1"})),
                    ContainsSubstring("raise the wall"));
  CHECK_THROWS_WITH(Wave(load_case("polytropic")).fields({1}, {pi / 2}, 1, "p1e"),
                    ContainsSubstring("launches fe and r1e, not p1e"));
}
