// Sharing threads, caching, stopping and failing.
#include "compare/study/schedule.hpp"

#include <atomic>

#include "compare/study/cache.hpp"
#include "compare/study/pool.hpp"
#include "linear/io/errors.hpp"
#include "nonlinear/run/result_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
using namespace discwave::test;

namespace {

Study small_study(const std::vector<Sweep>& sweeps, const std::string& strength = "forcing.mach=0.001") {
  return sweep_study(load_case("isothermal", {strength, "grid.zones=[48,15]", "grid.radius=[0.6,2.5]",
                                              "grid.scale_heights=3", "forcing.ramp_periods=1",
                                              "time.settle_periods=2", "time.average_periods=1"}),
                     sweeps);
}

std::vector<StudyRun> carry_out(const Study& study, const Scratch& folder, const Monitor& monitor = {}) {
  return run_study(plan_study(study.members, folder / "runs", 2), monitor);
}

}  // namespace

TEST_CASE("like jobs get a thread each, and one that outweighs the rest gets all") {
  CHECK(threads_for_job(1, 10, 4, 4) == 1);
  CHECK(threads_for_job(64, 73, 4, 4) == 4);
  CHECK(threads_for_job(64, 73, 4, 2) == 2);
  CHECK(threads_for_job(0, 0, 4, 4) == 1);
}

TEST_CASE("jobs start with the costliest, and an error ends the rest") {
  std::vector<int> order;
  std::vector<Job> jobs;
  for (const int cost : {1, 4, 2, 3}) {
    jobs.push_back({static_cast<double>(cost), [&order, cost](int, const Monitor&) {
                      order.push_back(cost);
                      if (cost == 2) throw IoError("the disk is full");
                    }});
  }
  CHECK_THROWS_AS(run_jobs(jobs, 1, "working", {}), IoError);
  CHECK(order == std::vector{4, 3, 2});
}

TEST_CASE("a ladder has one amplitude, and only what is new or damaged is computed again") {
  const Scratch folder;
  const auto first = carry_out(small_study({{"scheme.q_visc", {"4", "0.5"}}}), folder);
  REQUIRE((first[0].finished() && first[1].finished()));
  const RunResult damaged = read_result(first[1].result);
  CHECK(read_result(first[0].result).summary.amplitude == damaged.summary.amplitude);

  const auto written = std::filesystem::last_write_time(first[0].result);
  std::filesystem::resize_file(first[1].result, 2000);
  const auto second = carry_out(small_study({{"scheme.q_visc", {"4", "0.5", "1"}}}), folder);
  CHECK(second[0].reused);
  CHECK(std::filesystem::last_write_time(second[0].result) == written);
  CHECK_FALSE(second[1].reused);
  CHECK(read_result(second[1].result).profiles.flux == damaged.profiles.flux);
  CHECK((second[2].finished() && !second[2].reused));
}

TEST_CASE("a run that fails is reported, and the others finish") {
  const Scratch folder;
  std::string warnings;
  const auto runs = carry_out(small_study({{"forcing.amplitude", {"100", "1e-5"}}}), folder,
                              {.warn = [&](const std::string& text) { warnings += text; }});
  CHECK_FALSE(runs[0].finished());
  CHECK_FALSE(runs[0].failure.empty());
  CHECK_THAT(warnings, ContainsSubstring("forcing.amplitude=100 failed"));
  CHECK(runs[1].finished());
}

TEST_CASE("a study that is stopped goes on to the results of an unbroken one") {
  const Study study = small_study({{"time.settle_periods", {"1000", "2"}}}, "forcing.amplitude=1e-4");
  const Scratch broken;
  std::atomic<bool> begun = false;
  const Monitor impatient{.progress = [&](const std::string&, double done) { begun = done > 0.01; },
                          .should_stop = [&] { return begun.load(); }};
  REQUIRE_THROWS_AS(carry_out(study, broken, impatient), Stopped);
  CHECK_FALSE(plan_study(study.members, broken / "runs").runs[0].cached);

  const Scratch unbroken;
  CHECK(read_result(carry_out(study, broken)[0].result).profiles.flux ==
        read_result(carry_out(study, unbroken)[0].result).profiles.flux);
}

TEST_CASE("one claim on a file is held at a time") {
  const Scratch folder;
  {
    const Claim first(folder / "run.h5");
    CHECK(first.held());
    CHECK_FALSE(Claim(folder / "run.h5").held());
  }
  CHECK(Claim(folder / "run.h5").held());
}
