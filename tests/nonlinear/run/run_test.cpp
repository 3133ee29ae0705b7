#include "nonlinear/run/run.hpp"

#include <algorithm>
#include <cmath>

#include "linear/io/errors.hpp"
#include "linear/io/hdf5.hpp"
#include "nonlinear/run/checkpoint.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/simulation.hpp"
#include "tests/nonlinear/run/small_runs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
using namespace discwave::test;
namespace fs = std::filesystem;

namespace {

double integral(const RunResult& result, const std::vector<double>& per_radius) {
  const auto& radius = result.profiles.radius;
  double sum = 0;
  for (std::size_t row = 0; row < radius.size(); ++row)
    sum += per_radius[row] * radius[row] * std::log(radius[1] / radius[0]);
  return sum;
}

}  // namespace

TEST_CASE("a run that is stopped and resumed again and again equals an unbroken one to the bit") {
  const test::Scratch folder;
  const Case setup =
      small({GENERATE("scheme.subcycling=false", "forcing.kind=corrugation", "forcing.mach=0.01")});
  const RunResult unbroken = simulate(setup, 1);
  int stops = 0;
  for (bool finished = false; !finished;) {
    try {
      run_case(setup, folder / "run.h5", {.threads = 1, .resume = true}, stopping_after(77));
      finished = true;
    } catch (const Stopped&) {
      ++stops;
      REQUIRE_FALSE(fs::exists(folder / "run.h5"));
    }
  }
  CHECK(stops >= 6);  // Three or more of them fall within the average.
  CHECK(same_bits(read_result(folder / "run.h5"), unbroken));
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
  CHECK(is_finished_run(folder / "run.h5", setup));
  CHECK_FALSE(is_finished_run(folder / "run.h5", small({"scheme.q_visc=1"})));
}

TEST_CASE("no run is lost to a careless command or a damaged checkpoint") {
  const test::Scratch folder;
  const auto output = folder / "run.h5";
  const auto checkpoint = folder / "run.checkpoint.h5";
  const RunOptions resume{.threads = 1, .resume = true};
  for (int stop = 0; stop < 2; ++stop)
    CHECK_THROWS_AS(run_case(small(), output, resume, stopping_after(150)), Stopped);

  SECTION("starting afresh needs --force") {
    CHECK_THROWS_WITH(run_case(small(), output, {}), ContainsSubstring("--resume"));
  }
  SECTION("another case is refused, with the difference") {
    CHECK_THROWS_WITH(run_case(small({"scheme.q_visc=1"}), output, resume),
                      ContainsSubstring("different case") && ContainsSubstring("scheme.q_visc"));
    CHECK(fs::exists(checkpoint));
  }
  SECTION("a truncated checkpoint gives way to the one before") {
    fs::resize_file(checkpoint, fs::file_size(checkpoint) / 2);
    std::string warnings;
    const RunResult result =
        run_case(small(), output, resume, {.warn = [&](const std::string& text) { warnings += text; }});
    CHECK_THAT(warnings, ContainsSubstring("checkpoint before"));
    CHECK(same_bits(result, simulate(small(), 1)));
  }
  SECTION("with no good checkpoint it says why") {
    fs::resize_file(checkpoint, 100);
    fs::remove(folder / "run.checkpoint-previous.h5");
    CHECK_THROWS_WITH(run_case(small(), output, resume),
                      ContainsSubstring("cannot resume") && ContainsSubstring("run.checkpoint.h5"));
  }
  SECTION("a finished result is replaced only with --force") {
    run_case(small(), output, resume);
    const std::string bytes = test::contents(output);
    CHECK_THROWS_WITH(run_case(small(), output, {}), ContainsSubstring("--force"));
    CHECK_THROWS_AS(run_case(small({"scheme.q_visc=1"}), output, resume), InputError);
    CHECK(test::contents(output) == bytes);
    run_case(small({"scheme.q_visc=1"}), output, {.threads = 1, .force = true});
    CHECK(read_result(output).setup.scheme.q_visc == 1);
  }
}

TEST_CASE("a result and a checkpoint of format 1 still open") {
  const test::Scratch folder;
  const auto fixtures = test::source_dir() / "tests/fixtures/format-1";
  const RunResult stored = read_result(fixtures / "result.h5");
  CHECK(stored.setup.grid.radial_zones == 16);
  CHECK(stored.summary.amplitude == 1e-4);
  CHECK(stored.state.density.columns() == 5);
  CHECK(stored.first_harmonic.pressure.rows() == 16);
  CHECK(stored.budget.work.size() == 16);
  CHECK(stored.mode_flux.size() == 3);

  // The checkpoint is of the same run, within its average. All that it holds comes back to the bit.
  const Case asked =
      load_case("isothermal",
                {"grid.zones=[16,5]", "grid.radius=[0.7,2]", "grid.scale_heights=2", "forcing.amplitude=1e-4",
                 "forcing.ramp_periods=0", "time.settle_periods=0", "time.average_periods=1"});
  fs::copy(fixtures / "run.checkpoint.h5", folder / "run.checkpoint.h5");
  const Checkpoints copy(folder / "copy.h5", {});
  copy.save(Checkpoints(folder / "run.h5", {}).load(asked, 1, {}));
  const Hdf5Reader before(fixtures / "run.checkpoint.h5");
  const Hdf5Reader after(copy.path());
  for (const char* name : {"/density", "/heat", "/spin", "/radial_speed", "/polar_momentum", "/row_sums",
                           "/zone_sum_00", "/zone_sum_16"}) {
    CHECK(before.field(name) == after.field(name));
  }

  // It goes on in the automatic atmosphere of its day. Today's scheme differs from that day's in terms of the
  // order of the flow's Courant number, which is 1e-3 here.
  std::string notes;
  const RunResult resumed = run_case(asked, folder / "run.h5", {.resume = true},
                                     {.note = [&](const std::string& text) { notes += text; }});
  CHECK_THAT(notes, ContainsSubstring("resuming after"));
  CHECK(resumed.setup.atmosphere.sponge == stored.setup.atmosphere.sponge);
  CHECK_THAT(resumed.profiles.flux[8], WithinRel(stored.profiles.flux[8], 1e-3));
  CHECK(run_case(asked, folder / "run.h5", {.resume = true}).profiles.flux == resumed.profiles.flux);

  fs::copy(fixtures / "result.h5", folder / "finished.h5");
  CHECK(run_case(asked, folder / "finished.h5", {.resume = true}).profiles.flux == stored.profiles.flux);
}

TEST_CASE("a run that fails says where, when and what to try, and keeps its state") {
  const test::Scratch folder;
  const Case setup = small({"atmosphere.ambient=0", "atmosphere.sponge=0", "forcing.amplitude=10"});
  CHECK_THROWS_WITH(run_case(setup, folder / "run.h5", {.threads = 1}),
                    ContainsSubstring("periods") && ContainsSubstring("at r = ") &&
                        ContainsSubstring("weaker forcing") && ContainsSubstring("run.failed.h5"));
  CHECK(Hdf5Reader(folder / "run.failed.h5").field("/density").rows() == 48);
  CHECK_FALSE(fs::exists(folder / "run.h5"));
}

TEST_CASE(
    "a corner that a violent wave empties is held at the density floor, which adds no mass to speak of") {
  const Case setup =
      load_case("isothermal", {"grid.zones=[96,61]", "grid.radius=[0.35,3]", "forcing.amplitude=0.05",
                               "time.settle_periods=12", "time.average_periods=2"});
  Simulation simulation(setup, 0.05, 1);
  const Field at_rest = simulation.solver().raw_state(density);
  double least = 1;
  while (!simulation.finished()) {
    simulation.advance();
    const Field rho = simulation.solver().raw_state(density);
    for (std::size_t row = 0; row < rho.rows(); ++row) {
      for (std::size_t j = 0; j < rho.columns(); ++j) least = std::min(least, rho(row, j) / at_rest(row, 0));
    }
  }
  CHECK(std::abs(least / 1e-4 - 1) < 1e-12);
  const double mass_drift = std::move(simulation).finish().summary.mass_drift;
  CHECK(std::abs(mass_drift) < 1e-12);
}

TEST_CASE("what cannot be run is refused beforehand, by its key") {
  CHECK_THROWS_WITH(check_runnable(small({"disc.gamma=1"})), ContainsSubstring("disc.gamma"));
  CHECK_THROWS_WITH(check_runnable(small({"grid.zones=[100000,9999]"})), ContainsSubstring("GB of memory"));
  CHECK_THROWS_WITH(check_runnable(small({"forcing.mach=0.01", "forcing.frequency=0.05"})),
                    ContainsSubstring("outside grid.radius"));
  CHECK_THROWS_WITH(check_runnable(small({"atmosphere.ambient=0", "disc.optical_depth=1e8"})),
                    ContainsSubstring("atmosphere.corona"));
}

TEST_CASE("forcing.mach is reached within 3%, at the amplitude that an independent code found") {
  // The strong wave's ratio depends on the grid by a tenth: with more zones at the surface it is 64 to 66.
  const auto [mach, per_amplitude] = GENERATE(std::pair(0.001, 65.0), std::pair(0.1, 60.0));
  const RunResult result =
      simulate(load_case("polytropic", {"grid.zones=120", "grid.polar_spacing=even", "grid.radius=[0.6,2]",
                                        "time.settle_periods=20", "time.average_periods=4",
                                        "forcing.mach=" + std::to_string(mach)}),
               1);
  CHECK_THAT(result.summary.resonant_mach, WithinRel(mach, 0.03));
  CHECK_THAT(mach / result.summary.amplitude,
             WithinRel(per_amplitude, 0.05));  // Those values are rounded, and from a finer grid.
  CHECK(result.summary.mean_step_ratio > 0.5);
}

TEST_CASE("under drag the averages, the harmonics and the budget agree with one another and with theory") {
  const RunResult result =
      simulate(load_case("drag-isothermal-radial", {"grid.zones=[150,61]", "time.settle_periods=20"}), 1);
  CHECK(result.summary.settled);
  // All the work goes into drag, but for the error of the grid, which is 1% of the flux here.
  CHECK_THAT(integral(result, result.budget.drag), WithinRel(integral(result, result.budget.work), 0.02));

  const auto& radius = result.profiles.radius;
  const std::size_t row = std::ranges::lower_bound(radius, 1.4) - radius.begin();
  CHECK_THAT(result.profiles.flux[row] / 1e-10, WithinRel(0.47316, 0.03));  // data/reference/drag_flux.csv
  double flux = 0;
  for (std::size_t j = 0; j < result.theta.size(); ++j) {
    flux += std::real(result.first_harmonic.velocity_r(row, j) *
                      std::conj(result.first_harmonic.pressure(row, j))) *
            std::sin(result.theta[j]) * (result.theta[1] - result.theta[0]);
  }
  const double pi = std::acos(-1.0);
  CHECK_THAT(pi * radius[row] * radius[row] * flux,
             WithinRel(result.profiles.flux[row], 1e-3));  // The wave is a pure sine.
  const double sound = 0.1 * std::sqrt(5.0 / 3 / radius[row]);
  CHECK_THAT(result.profiles.midplane_mach[row],
             WithinRel(2 / pi * std::abs(result.first_harmonic.velocity_r(row, 30)) / sound, 2e-3));
  CHECK(result.steepening[row] < 0.01);

  // Inside the resonance the displacement follows the forcing, sin ωt, so v_r goes as +cos ωt.
  const std::size_t inner = std::ranges::lower_bound(radius, 0.7) - radius.begin();
  CHECK(std::real(result.first_harmonic.velocity_r(inner, 30)) > 0);
}

TEST_CASE("subcycling changes the flux only by the leapfrog's error at its longest step") {
  const auto flux = [](const std::string& subcycling) {
    return simulate(load_case("drag-isothermal-radial",
                              {"grid.zones=[400,15]", "grid.scale_heights=2", "time.settle_periods=6",
                               "time.average_periods=1", subcycling}),
                    1)
        .profiles.flux;
  };
  const auto banded = flux("scheme.subcycling=true");
  const auto global = flux("scheme.subcycling=false");
  double difference = 0;
  for (std::size_t row = 0; row < global.size(); ++row)
    difference = std::max(difference, std::abs(banded[row] - global[row]));
  // (ωΔt)²/24 is 1e-4. An error of first order at the band edges would give 5e-4.
  CHECK(difference < 2e-4 * std::ranges::max(global));
}
