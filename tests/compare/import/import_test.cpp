#include "compare/import/import.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "compare/import/initial_state.hpp"
#include "compare/import/sampling.hpp"
#include "linear/disc/equilibrium.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/hdf5.hpp"
#include "nonlinear/mesh/grid.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
using std::numbers::pi;

namespace {

constexpr double period = 2 * pi;
constexpr double speed = 1e-4;
constexpr double push = 1e-6;
constexpr double lag = 1.0;
constexpr double half_angle = 0.2;

Case small_case(const std::vector<std::string>& overrides = {}) {
  const Case base =
      load_case("isothermal",
                {"grid.zones=[24,9]", "grid.radius=[0.7,2]", "grid.scale_heights=2", "forcing.amplitude=1e-5",
                 "forcing.ramp_periods=1", "time.settle_periods=2", "time.average_periods=2"});
  return with_overrides(base, overrides);
}

/// Times in periods.
std::vector<double> evenly(double first, int count, double a_period) {
  std::vector<double> times(count);
  for (int n = 0; n < count; ++n) times[n] = (first + n / a_period) * period;
  return times;
}

/// Another code's run, with v_r = speed · cos t, v_θ = 0 and p′ = push · cos(t − lag) at every point.
struct ForeignRun {
  Case setup = small_case();
  std::vector<double> radius = Grid::of(setup).radii();
  std::vector<double> theta = Grid::of(setup).angles();
  std::function<void(double time, double angle, double& radial, double& polar, double& pressure)> disturb =
      [](double, double, double&, double&, double&) {};
  double density_unit = 1;
  test::Scratch folder;
  std::vector<std::filesystem::path> files;
  std::string warnings;

  void write(const std::vector<double>& times) {
    const Equilibrium disc(setup);
    for (const double time : times) {
      Field density(radius.size(), theta.size());
      Field pressure = density;
      Field radial = density;
      Field polar = density;
      for (std::size_t i = 0; i < radius.size(); ++i) {
        for (std::size_t j = 0; j < theta.size(); ++j) {
          const auto gas = disc.at(radius[i] * std::sin(theta[j]), radius[i] * std::cos(theta[j]));
          density(i, j) = density_unit * std::exp(gas.log_density);
          pressure(i, j) = density(i, j) * gas.temperature + push * std::cos(time - lag);
          radial(i, j) = speed * std::cos(time);
          disturb(time, theta[j], radial(i, j), polar(i, j), pressure(i, j));
        }
      }
      files.push_back(folder / ("snapshot" + std::to_string(files.size()) + ".h5"));
      Hdf5Writer file(files.back());
      file.real_attribute("/", "time", time);
      file.axis("/radius", radius, "r");
      file.axis("/theta", theta, "θ");
      file.field("/density", density, "/radius", "/theta", "ρ");
      file.field("/pressure", pressure, "/radius", "/theta", "p");
      file.field("/velocity_r", radial, "/radius", "/theta", "v_r");
      file.field("/velocity_theta", polar, "/radius", "/theta", "v_θ");
      file.commit();
    }
  }

  RunResult import() {
    return import_files(files, setup, {.warn = [&](const std::string& text) { warnings += text + "\n"; }})
        .result;
  }
};

void check_flux(const RunResult& result, double tolerance) {
  for (std::size_t i = 0; i < result.profiles.radius.size(); ++i) {
    const double area = 4 * pi * std::pow(result.profiles.radius[i], 2) * std::sin(half_angle);
    CHECK_THAT(result.profiles.flux[i], WithinRel(speed * push * std::cos(lag) / 2 * area, tolerance));
  }
}

Sampling sample(const std::vector<double>& times, const Case& setup = small_case()) {
  std::vector<Sample> series;
  series.reserve(times.size());
  for (const double time : times)
    series.push_back({.path = "at" + std::to_string(series.size()), .time = time});
  return choose_samples(series, setup);
}

std::string warnings_of(const std::vector<double>& times) {
  std::string all;
  for (const auto& warning : sample(times).warnings) all += warning + "\n";
  return all;
}

}  // namespace

TEST_CASE("a sine wave gives its flux, energy, Mach number and phases, in any order of files") {
  ForeignRun run;
  run.write(evenly(2, GENERATE(64, 65), 32));
  std::ranges::shuffle(run.files, std::mt19937(1));
  const RunResult result = run.import();

  CHECK(run.warnings.empty());
  CHECK(result.kind == "import");
  CHECK(result.summary.settled);
  CHECK(result.summary.amplitude == 1e-5);
  check_flux(result, 1e-9);
  const double radius = result.profiles.radius[7];
  const auto gas = Equilibrium(run.setup).at(radius, 0);
  CHECK_THAT(result.mean.energy(7, 4), WithinRel(std::exp(gas.log_density) * speed * speed / 4, 1e-12));
  // 32 samples of |cos t| fall short of its mean by 0.32%.
  CHECK_THAT(result.profiles.midplane_mach[7],
             WithinRel(2 / pi * speed / std::sqrt(5 * gas.temperature / 3), 0.004));
  CHECK(std::abs(result.first_harmonic.velocity_r(7, 2) - speed) < 1e-9 * speed);
  CHECK(std::abs(result.first_harmonic.pressure(7, 2) - std::polar(push, lag)) < 1e-9 * push);
  CHECK(std::abs(result.second_harmonic.velocity_r(7, 2)) < 1e-9 * speed);
}

TEST_CASE("a steady circulation and a steady heating carry no wave flux") {
  ForeignRun run;
  run.disturb = [](double time, double, double& radial, double&, double& pressure) {
    radial += speed * (3 + time / period);
    pressure += 5 * push * time / period;
  };
  run.write(evenly(2, GENERATE(32, 48), 16));
  const RunResult result = run.import();
  check_flux(result, 1e-9);
  CHECK(std::abs(result.first_harmonic.pressure(3, 3) - std::polar(push, lag)) < 1e-9 * push);
}

TEST_CASE("a growing wave is reported as unsettled") {
  ForeignRun run;
  run.disturb = [](double time, double, double& radial, double&, double&) { radial *= time / period; };
  run.write(evenly(2, 32, 16));
  CHECK_FALSE(run.import().summary.settled);
  CHECK_THAT(run.warnings, ContainsSubstring("has not settled"));
}

TEST_CASE("output that is up to a step late gives the flux all the same") {
  ForeignRun run;
  const double step = 0.0123;
  auto times = evenly(2, 33, 16);
  for (double& time : times) time = step * std::ceil(time / step);
  run.write(times);
  check_flux(run.import(), 1e-9);
  CHECK(run.warnings.empty());
}

TEST_CASE(
    "a spacing that does not divide the period gives the flux and the phases exactly, under a drift too") {
  const double spacing = GENERATE(0.4, 0.37, 0.9, 0.97, 1.0, 1.13);
  const int periods = GENERATE(2, 3, 4);
  ForeignRun run;
  run.disturb = [](double time, double, double&, double&, double& pressure) { pressure += push * time; };
  run.write(evenly(2, static_cast<int>(periods * period / spacing) + 1, period / spacing));
  const RunResult result = run.import();
  check_flux(result, 1e-9);
  CHECK(std::abs(result.first_harmonic.pressure(7, 2) - std::polar(push, lag)) < 1e-9 * push);
  CHECK(result.summary.flux_drift < 1e-9);
  if (spacing < 0.5) CHECK(run.warnings.empty());
}

TEST_CASE("half a wedge is mirrored, with or without a zone on the mid-plane") {
  const int zones = GENERATE(8, 9);
  const bool upper = GENERATE(true, false);
  ForeignRun run{.setup = small_case({"grid.zones=[24," + std::to_string(zones) + "]"})};
  std::erase_if(run.theta, [&](double angle) { return (upper ? 1 : -1) * (angle - pi / 2) > 1e-9; });
  run.disturb = [](double time, double angle, double&, double& polar, double&) {
    polar = speed * std::cos(angle) * std::cos(time);
  };
  run.write(evenly(2, 32, 16));
  const RunResult result = run.import();

  CHECK(run.warnings.empty());
  check_flux(result, 1e-9);
  REQUIRE(static_cast<int>(result.theta.size()) == zones);
  for (int j = 0; j < zones; ++j) {
    CHECK_THAT(result.first_harmonic.velocity_theta(5, j).real(),
               WithinAbs(speed * std::cos(result.theta[j]), 1e-13));
  }
  run.setup = small_case({"forcing.kind=corrugation"});
  CHECK_THROWS_WITH(run.import(), ContainsSubstring("corrugation needs both"));
}

TEST_CASE("the result is spaced in θ as the snapshots are, whatever the case says") {
  const std::string written = GENERATE("even", "fitted");
  const std::string stated = GENERATE("even", "fitted");
  // A hot corona makes the fitted zones differ much; without it they are all but even.
  const auto [corona, side] = GENERATE(table<std::string, int>({{"0", 0}, {"0.1", -1}, {"0.1", 1}}));
  const Case own = small_case({"grid.zones=[24,15]", "grid.polar_spacing=" + written,
                               "atmosphere.corona=" + corona, "atmosphere.corona_temperature=10"});
  ForeignRun run{.setup = own};
  std::erase_if(run.theta, [sign = side](double angle) { return sign * (angle - pi / 2) > 1e-9; });
  run.write(evenly(2, 32, 16));
  run.setup = with_overrides(own, {"grid.polar_spacing=" + stated});
  const RunResult result = run.import();
  CHECK(run.warnings.empty());
  CHECK(result.setup.grid.polar_spacing == own.grid.polar_spacing);
  CHECK(result.theta == Grid::of(own).angles());
  check_flux(result, 1e-9);
}

TEST_CASE("other zones between the same walls are taken, and said") {
  ForeignRun run;
  run.radius.clear();
  run.theta.clear();
  for (int i = 0; i < 40; ++i) run.radius.push_back(0.7 + 1.3 * (i + 0.5) / 40);
  for (int j = 0; j < 20; ++j)
    run.theta.push_back(pi / 2 + half_angle * std::sinh((j + 0.5) / 10 - 1) / std::sinh(1.0));
  run.write(evenly(2, 32, 16));
  const RunResult result = run.import();
  check_flux(result, 1e-9);
  CHECK(result.setup.grid.radial_zones == 40);
  CHECK(result.setup.grid.polar_zones == 20);
  CHECK_THAT(run.warnings, ContainsSubstring("40×20") && ContainsSubstring("not even in ln r") &&
                               ContainsSubstring("not even in θ"));
}

TEST_CASE("snapshots of another case are refused with the cause") {
  ForeignRun run;
  run.write(evenly(2, 16, 8));
  const auto [change, cause] =
      GENERATE(table<std::string, std::string>({{"grid.radius=[0.7,2.2]", "--set 'grid.radius=[0.7,2]'"},
                                                {"grid.scale_heights=3", "θ − π/2 = -0.2 to 0.2"},
                                                {"forcing.mach=0.001", "--set forcing.amplitude"},
                                                {"forcing.frequency=0.4", "do not span a whole period"}}));
  run.setup = small_case({change});
  CHECK_THROWS_AS(run.import(), InputError);
  CHECK_THROWS_WITH(run.import(), ContainsSubstring(cause));
}

TEST_CASE("a snapshot that does not belong, or is not sound, is named") {
  ForeignRun run;
  run.write(evenly(2, 7, 8));
  std::string cause;
  SECTION("another grid") {
    run.radius[3] *= 1.001;
    cause = "is not that of";
  }
  SECTION("a NaN") {
    run.disturb = [](double, double, double& radial, double&, double&) { radial = std::nan(""); };
    cause = "radial velocity is nan at r =";
  }
  SECTION("a negative pressure") {
    run.disturb = [](double, double, double&, double&, double& pressure) { pressure = -1; };
    cause = "pressure is -1";
  }
  SECTION("a falling axis") {
    std::ranges::reverse(run.theta);
    cause = "θ must be positive and rise";
  }
  run.write({2.875 * period});
  CHECK_THROWS_WITH(run.import(), ContainsSubstring("snapshot7.h5") && ContainsSubstring(cause));
}

TEST_CASE("other units of density are noticed") {
  ForeignRun run{.density_unit = 100};
  run.write(evenly(2, 16, 16));
  run.import();
  CHECK_THAT(run.warnings,
             ContainsSubstring("100 times the density") && ContainsSubstring("one period cannot show"));
}

TEST_CASE("the mean leaves out the settling time, and says when it cannot") {
  const Sampling whole = sample(evenly(0, 81, 16));
  CHECK(whole.periods == 3);
  CHECK(whole.samples.size() == 48);
  CHECK(whole.warnings.empty());
  CHECK_THAT(warnings_of(evenly(0, 33, 16)), ContainsSubstring("before time.settle_periods"));
  CHECK_THAT(warnings_of(evenly(0, 17, 16)), ContainsSubstring("forcing.ramp_periods"));
  CHECK_FALSE(sample(evenly(0, 17, 16)).after_ramp);
}

TEST_CASE("doubtful series of snapshots are used with a warning") {
  CHECK_THAT(warnings_of(evenly(2, 41, 16)), ContainsSubstring("do not span whole periods but 2.50"));
  CHECK_THAT(warnings_of(evenly(2, 16, 8)), ContainsSubstring("may be off by 5.2%"));
  auto gapped = evenly(2, 32, 16);
  gapped.erase(gapped.begin() + 10);
  CHECK_THAT(warnings_of(gapped), ContainsSubstring("unevenly spaced") && ContainsSubstring("after at9"));
}

TEST_CASE("series that cannot give a mean are refused") {
  CHECK_THROWS_WITH(sample({}), ContainsSubstring("too few snapshots"));
  CHECK_THROWS_WITH(sample(evenly(2, 3, 16)), ContainsSubstring("too few snapshots"));
  CHECK_THROWS_WITH(sample(evenly(2, 12, 4)), ContainsSubstring("too few snapshots"));
  CHECK_THROWS_WITH(sample(evenly(2, 50, 1)), ContainsSubstring("too few snapshots"));
  CHECK_THROWS_WITH(sample(evenly(2, 12, 16)), ContainsSubstring("cover 0.75"));
  auto twice = evenly(2, 32, 16);
  twice.push_back(twice[4]);
  CHECK_THROWS_WITH(sample(twice), ContainsSubstring("both at t ="));
}

TEST_CASE("any series is either refused or given positive weights that add up to 1") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> unit;
  const Case setup = small_case();
  int accepted = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> times{4 * period * unit(random)};
    const double spacing = period * std::pow(unit(random), 3);
    for (int n = static_cast<int>(80 * unit(random)); n > 0; --n) {
      times.push_back(times.back() + spacing * (unit(random) < 0.02 ? 50 : 1) * (0.5 + unit(random)));
    }
    try {
      double sum = 0;
      std::complex<double> leak;
      const Sampling sampling = sample(times, setup);
      for (const Sample& chosen : sampling.samples) {
        sum += std::abs(chosen.weight);
        leak += std::polar(chosen.weight, 2 * chosen.time);
      }
      if (std::abs(leak) > 1e-9) REQUIRE_THAT(sampling.warnings.back(), ContainsSubstring("too irregular"));
      REQUIRE_THAT(sum, WithinAbs(1, 1e-9));
      ++accepted;
    } catch (const InputError& refusal) {
      REQUIRE_THAT(refusal.what(), ContainsSubstring("snapshots"));
    }
  }
  CHECK(accepted > 100);
}

TEST_CASE("a flux profile is read as it stands or per squared amplitude, in either order of radius") {
  const test::Scratch folder;
  const auto read = [&](const std::string& text) {
    return import_files({folder.write("flux.csv", text)}, small_case()).result;
  };
  const RunResult plain =
      read("radius,flux,midplane_mach\n0.8,-1e-11,1e-4\n1.0,2e-11,3e-4\n1.5,4e-11,5e-4\n");
  CHECK(plain.profiles.flux == std::vector{-1e-11, 2e-11, 4e-11});
  CHECK(plain.summary.resonant_mach == 3e-4);
  const RunResult scaled = read("# Flux_per_amplitude_squared  r\n0.4 1.5\n0.2 1.0\n-0.1 0.8\n");
  CHECK(scaled.profiles.radius == plain.profiles.radius);
  CHECK_THAT(scaled.profiles.flux[2], WithinRel(4e-11, 1e-12));

  CHECK_THROWS_WITH(read("radius,torque\n1,2\n1.1,3\n1.2,3\n"), ContainsSubstring("flux"));
  CHECK_THROWS_WITH(read("radius,flux\n1,2\n1.1,3\n1.1,4\n"), ContainsSubstring("twice"));
  CHECK_THROWS_WITH(read("radius,flux\n10,2\n11,3\n12,4\n"), ContainsSubstring("grid.radius"));
}

TEST_CASE("the exported disc is at rest under gravity, pressure, rotation and the balance") {
  const std::string model = GENERATE("isothermal", "polytropic");
  const InitialState state = initial_state(load_case(
      model, {"grid.zones=[40,1601]", "grid.radius=[1.0,1.02]", "grid.scale_heights=3.5",
              "forcing.amplitude=1e-5", "atmosphere.ambient=1e-2", "boundary.damping_width=[0,0]"}));
  double greatest_balance = 0;
  const std::size_t i = 20;
  const double r = state.radius[i];
  for (std::size_t j = 1; j + 1 < state.theta.size(); ++j) {
    const double temperature = state.pressure(i, j) / state.density(i, j);
    const double spin = std::pow(state.velocity_phi(i, j), 2) / r;
    const double radial = -temperature * std::log(state.pressure(i + 1, j) / state.pressure(i - 1, j)) /
                          (state.radius[i + 1] - state.radius[i - 1]);
    const double polar = -temperature * std::log(state.pressure(i, j + 1) / state.pressure(i, j - 1)) /
                         (r * (state.theta[j + 1] - state.theta[j - 1]));
    // Centred differences: fine in r, and 230 zones to a scale height in θ.
    REQUIRE_THAT(radial + spin - 1 / (r * r), WithinAbs(0, 1e-6));
    REQUIRE_THAT(polar + spin / std::tan(state.theta[j]) + state.balance_theta(i, j), WithinAbs(0, 3e-4));
    greatest_balance = std::max(greatest_balance, std::abs(state.balance_theta(i, j)));
  }
  CHECK(greatest_balance > 0.2);
}

TEST_CASE("the exported drag and forcing are the case's") {
  const InitialState state =
      initial_state(small_case({"forcing.kind=breathing", "scheme.drag=0.1", "atmosphere.sponge=0",
                                "boundary.damping_width=[0.1,0]"}));
  CHECK(state.radius_faces.front() == 0.7);
  CHECK_THAT(state.radius_faces.back(), WithinRel(2, 1e-15));
  CHECK_THAT(state.theta_faces.front(), WithinAbs(pi / 2 - half_angle, 1e-15));
  CHECK_THAT(state.drag(0, 3), WithinRel(2.1, 1e-12));
  CHECK_THAT(state.drag(23, 3), WithinRel(0.1, 1e-12));
  CHECK(state.forcing_r(9, 1) == 0);
  CHECK_THAT(state.forcing_theta(9, 1),
             WithinRel(std::cos(state.theta[1]) / std::pow(state.radius[9], 2), 1e-12));
}
