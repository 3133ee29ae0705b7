#include "compare/study/plan.hpp"

#include <sched.h>

#include <algorithm>
#include <set>
#include <thread>

#include <fmt/format.h>

#include "compare/study/cache.hpp"
#include "linear/io/errors.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

/// The cores that this process may use, which under a batch system are fewer than the machine's.
int usable_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void check_member(const Member& member, std::vector<std::string>& warnings) {
  try {
    for (auto& warning : check_runnable(member.setup)) {
      if (std::ranges::find(warnings, warning) == warnings.end()) warnings.push_back(std::move(warning));
    }
  } catch (const InputError& error) {
    if (member.label == member.setup.name) throw;
    throw InputError(fmt::format("{} (in the run {})", error.what(), member.label));
  }
}

}  // namespace

Plan plan_study(const std::vector<Member>& members, const std::filesystem::path& folder, int threads) {
  Plan plan;
  plan.folder = folder;
  plan.threads = threads > 0 ? threads : usable_cores();
  const RunCache cache(folder);
  double speed = 0;
  std::set<std::string> counted;
  const auto add_cost = [&](const Case& setup, const char* purpose) {
    if (speed == 0) speed = trial_speed();
    const double seconds = expected_zone_updates(setup) / speed;
    if (counted.insert(purpose + canonical_text(setup)).second) plan.cpu_seconds += seconds;
    return seconds;
  };
  for (const auto& member : members) {
    check_member(member, plan.warnings);
    PlannedRun run{.member = member, .cached = cache.finished(member).has_value()};
    if (!run.cached) run.cpu_seconds = add_cost(member.setup, "run");
    // Finding A₀ costs about one run of the case on which it is found.
    if (member.calibration && !cache.amplitude(*member.calibration))
      add_cost(*member.calibration, "amplitude");
    plan.runs.push_back(std::move(run));
  }
  plan.wall_seconds = plan.cpu_seconds / std::min(plan.threads, usable_cores());
  return plan;
}

std::string describe(const Plan& plan) {
  std::string text;
  for (const auto& run : plan.runs) {
    const auto& grid = run.member.setup.grid;
    text += fmt::format("{:>5}×{:<5} {:>9}  {}\n", grid.radial_zones, grid.polar_zones,
                        run.cached ? "cached" : duration_text(run.cpu_seconds), run.member.label);
  }
  return text + describe_total(plan) + '\n';
}

std::string describe_total(const Plan& plan) {
  const auto total = std::ssize(plan.runs);
  const auto cached = std::ranges::count(plan.runs, true, &PlannedRun::cached);
  const auto counted = fmt::format("{} run{}", total, total == 1 ? "" : "s");
  if (cached == total) return counted + ", cached: nothing to compute";
  return fmt::format("{}, {} cached: at least {} on {} thread{}", counted, cached,
                     duration_text(plan.wall_seconds), plan.threads, plan.threads == 1 ? "" : "s");
}

std::string duration_text(double seconds) {
  if (seconds < 9.5) return fmt::format("{:.1f} s", seconds);
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.1f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace discwave
