// Going on with a run: within a beat, in a trial, over an older result, and past its end.
#include "linear/io/errors.hpp"
#include "nonlinear/run/checkpoint.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/run.hpp"
#include "tests/nonlinear/run/small_runs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
using namespace discwave::test;
namespace fs = std::filesystem;

namespace {

const RunOptions resume{.threads = 1, .resume = true};
const RunOptions force{.threads = 1, .force = true};

Monitor noting(std::string& notes) {
  return {.note = [&notes](const std::string& text) { notes += text; }};
}

}  // namespace

TEST_CASE("a stopped or finished run is extended, and equals an unbroken one to the bit") {
  const Scratch folder;
  const auto output = folder / "run.h5";
  const std::string scheme = GENERATE("scheme.subcycling=false", "forcing.kind=corrugation");
  const Case longer = small({scheme, "time.settle_periods=4", "time.average_periods=3"});
  std::string expected = "resuming after 2.5 periods";
  SECTION("stopped within its average") {
    CHECK_THROWS_AS(run_case(small({scheme}), output, resume, stopping_after(320)), Stopped);
  }
  SECTION("finished") {
    run_case(small({scheme}), output, resume);
    expected = "resuming after 4 periods";
  }
  SECTION("finished, and stopped again as it is extended") {
    run_case(small({scheme}), output, resume);
    CHECK_THROWS_AS(run_case(longer, output, resume, stopping_after(64)), Stopped);
    CHECK(is_finished_run(output, small({scheme})));
    expected = "resuming after 4.5 periods";
  }
  std::string notes;
  run_case(longer, output, resume, noting(notes));
  CHECK_THAT(notes, ContainsSubstring(expected));
  CHECK(same_bits(read_result(output), simulate(longer, 1)));
  CHECK(is_finished_run(output, longer));
}

TEST_CASE("a run is not extended where that would give another result") {
  const Scratch folder;
  const auto output = folder / "run.h5";
  const RunResult finished = run_case(small(), output, resume);
  const auto refused = [&](const std::vector<std::string>& overrides, const std::string& cause) {
    CHECK_THROWS_WITH(run_case(small(overrides), output, resume), ContainsSubstring(cause));
    CHECK(is_finished_run(output, small()));
  };
  refused({"time.settle_periods=3.9"}, "time.settle_periods = 4 or more");
  refused({"time.average_periods=5"}, "time.settle_periods = 4 or more");
  refused({"time.settle_periods=4", "scheme.q_visc=1"}, "scheme.q_visc: 4, not 1");
  refused({"time.settle_periods=4", "time.average_periods=1"}, "different case");
  write_result(output, finished);
  refused({"time.settle_periods=4"}, "does not hold the solver's last state");
}

TEST_CASE("a forced run that was stopped goes on, and replaces only what it was to replace") {
  const Scratch folder;
  const auto output = folder / "run.h5";
  const Case changed = small({GENERATE("scheme.q_visc=1", "scheme.q_visc=4")});
  run_case(small(), output, resume);
  CHECK_THROWS_AS(run_case(changed, output, force, stopping_after(128)), Stopped);

  const std::string old = contents(output);
  folder.write("run.h5", "someone's notes");
  CHECK_THROWS_WITH(run_case(changed, output, resume), ContainsSubstring("--resume --force"));
  folder.write("run.h5", old);

  std::string notes;
  run_case(changed, output, resume, noting(notes));
  CHECK_THAT(notes, ContainsSubstring("resuming after 1 periods"));
  CHECK(same_bits(read_result(output), simulate(changed, 1)));
  CHECK_FALSE(Checkpoints(output, {}).exist());
}

TEST_CASE("a run leaves no snapshots of an earlier one, and removes them only if it is forced") {
  const Scratch folder;
  const auto output = folder / "run.h5";
  const Case changed = small({"scheme.q_visc=1"});
  run_case(small(), output, {.threads = 1, .snapshot_periods = 2});
  fs::rename(output, folder / "kept.h5");
  CHECK_THROWS_WITH(run_case(changed, output, {}), ContainsSubstring("run-snapshots"));
  const bool with_notes = GENERATE(false, true);
  if (with_notes) folder.write("run-snapshots/notes.txt", "mine");
  run_case(changed, output, force);
  CHECK(fs::exists(folder / "run-snapshots") == with_notes);
  if (with_notes) CHECK(std::distance(fs::directory_iterator(folder / "run-snapshots"), {}) == 1);
}

TEST_CASE("a run that is saved and loaded within its beats equals an unbroken one to the bit") {
  const Scratch folder;
  // The zones are so thin that even the outermost row takes several steps in a beat.
  const Case setup =
      small({"grid.zones=[24,601]", "grid.radius=[0.6,2]", "forcing.amplitude=1e-3", "time.settle_periods=0",
             "time.average_periods=1", GENERATE("scheme.subcycling=true", "scheme.subcycling=false")});
  const Checkpoints checkpoints(folder / "run.h5", {});
  Attempt attempt{std::make_unique<Simulation>(setup, 1e-3, 1)};
  int pauses = 0;
  int loads = 0;
  while (!attempt.simulation->finished()) {
    try {
      attempt.simulation->advance([&] {
        if (pauses++ % 13 != 0 || loads == 15) return;
        checkpoints.save(attempt);
        throw Stopped("");
      });
    } catch (const Stopped&) {
      attempt = checkpoints.load(setup, 1, {});
      REQUIRE(attempt.simulation->solver().clock().within_beat > 0);
      ++loads;
    }
  }
  CHECK(loads >= 8);
  CHECK(same_bits(std::move(*attempt.simulation).finish(), simulate(setup, 1)));
}

TEST_CASE("a run out of time stops within a long beat") {
  const Scratch folder;
  const Case setup = small({"grid.zones=[16,12001]"});
  const RunOptions hurried{.threads = 1, .resume = true, .wall_seconds = 0};
  double reached = 0;
  for (int time = 0; time < 2; ++time) {
    CHECK_THROWS_WITH(run_case(setup, folder / "run.h5", hurried), ContainsSubstring("after 0 periods"));
    const double now = Hdf5Reader(folder / "run.checkpoint.h5").real_attribute("/", "within_beat");
    CHECK(now > std::exchange(reached, now));
  }
}

TEST_CASE("the trial runs for the amplitude stop and go on like the run itself") {
  const Scratch folder;
  const Case setup =
      small({"grid.zones=[100,15]", "grid.radius=[0.6,1.6]", "disc.aspect_ratio=0.2", "forcing.mach=0.02"});
  int in_trials = 0;
  for (bool finished = false; !finished;) {
    try {
      run_case(setup, folder / "run.h5", resume, stopping_after(200));
      finished = true;
    } catch (const Stopped& stop) {
      in_trials += std::string(stop.what()).find("trial run") != std::string::npos ? 1 : 0;
    }
  }
  CHECK(in_trials >= 2);
  CHECK(same_bits(read_result(folder / "run.h5"), simulate(setup, 1)));
}
