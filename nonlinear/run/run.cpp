#include "nonlinear/run/run.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cmath>

#include "linear/io/files.hpp"
#include "nonlinear/run/calibration.hpp"
#include "nonlinear/run/checkpoint.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/snapshots.hpp"

namespace discwave {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point then) {
  return std::chrono::duration<double>(Clock::now() - then).count();
}

/// What happens around the beats of a run.
struct Hooks {
  std::function<void(const Attempt&)> begin = [](const Attempt&) {};
  std::function<void(const Attempt&)> after_beat;
};

Attempt first_attempt(const Case& setup, int threads, const Ranks& ranks, const Monitor& monitor) {
  double amplitude = 0;
  ranks.on_root([&] { amplitude = first_amplitude(setup, threads, monitor); });
  ranks.broadcast({&amplitude, 1});
  return {std::make_unique<Simulation>(setup, amplitude, threads, ranks)};
}

void warn_of_doubts(const RunResult& result, const Monitor& monitor) {
  const RunSummary& summary = result.summary;
  if (summary.settled || summary.amplitude == 0) return;
  monitor.warn(summary.flux_drift > 0
                   ? fmt::format("the average has not settled: the flux changed by {:.2g}% of its peak "
                                 "during it; raise time.settle_periods",
                                 100 * summary.flux_drift)
                   : "one period is too short to tell whether the average has settled");
}

/// Runs `attempt` to its end, and further attempts until M_r is the one asked for.
RunResult complete(Attempt& attempt, int threads, const Hooks& hooks, const Monitor& monitor) {
  const Case setup = attempt.simulation->setup();
  const Ranks ranks = attempt.simulation->ranks();
  const int allowed_threads = attempt.simulation->solver().most_threads();
  for (;; ++attempt.number) {
    hooks.begin(attempt);
    const std::string task =
        attempt.number == 1 ? "running" : fmt::format("running, attempt {}", attempt.number);
    while (!attempt.simulation->finished()) {
      attempt.simulation->advance();
      monitor.progress(task, attempt.simulation->fraction_done());
      hooks.after_beat(attempt);
    }
    RunResult result = std::move(*attempt.simulation).finish();
    attempt.simulation.reset();
    double& reached = result.summary.resonant_mach;
    ranks.broadcast({&reached, 1});

    const double wanted = setup.forcing.kind == ForcingKind::none ? 0 : setup.forcing.mach.value_or(0);
    if (wanted > 0 && std::abs(reached / wanted - 1) > mach_tolerance) {
      const auto miss = fmt::format("M_r came to {:.4g}, not within {:g}% of forcing.mach = {:g}", reached,
                                    100 * mach_tolerance, wanted);
      if (attempt.number < most_attempts) {
        monitor.note(miss + "; running again at a corrected amplitude");
        const double amplitude = corrected_amplitude(setup, result.summary.amplitude, reached);
        attempt.simulation = std::make_unique<Simulation>(setup, amplitude, threads, ranks);
        continue;
      }
      monitor.warn(fmt::format("{}, after {} attempts", miss, most_attempts));
    }
    ranks.on_root([&] { derive_profiles(result, allowed_threads); });
    warn_of_doubts(result, monitor);
    return result;
  }
}

void check_and_warn(const Case& setup, const Ranks& ranks, const Monitor& monitor) {
  ranks.on_root([&] {
    for (const auto& warning : check_runnable(setup)) monitor.warn(warning);
  });
}

/// Saves the state of a failed run for inspection, and says where it is.
std::string keep_failed_state(const fs::path& path, Simulation& simulation) {
  try {
    write_snapshot(path, simulation);
    return "Its last state is in " + path.string();
  } catch (const IoError& error) {
    return std::string("Its last state could not be kept: ") + error.what();
  }
}

}  // namespace

RunResult simulate(const Case& setup, int threads, const Monitor& monitor) {
  check_and_warn(setup, {}, monitor);
  Attempt attempt = first_attempt(setup, threads, {}, monitor);
  const auto after_beat = [&](const Attempt&) {
    if (monitor.should_stop()) throw Stopped("the run was stopped");
  };
  return complete(attempt, threads, {.after_beat = after_beat}, monitor);
}

RunResult run_case(const Case& setup, const fs::path& output, const RunOptions& options,
                   const Monitor& monitor) {
  const auto started = Clock::now();
  const Ranks& ranks = options.ranks;
  check_and_warn(setup, ranks, monitor);
  ranks.on_root([&] { require_writable_file(output); });
  const Checkpoints checkpoints(output, ranks);
  const bool resuming = options.resume && checkpoints.exist();

  if (!options.force && ranks.any(ranks.is_root() && fs::exists(output))) {
    RunResult finished;
    ranks.on_root([&] {
      if (!options.resume || !is_run_of(output, setup)) {
        throw InputError(output.string() +
                         " already exists; choose another name with -o, or replace it with --force");
      }
      monitor.note(output.string() + " already holds this run, finished");
      finished = read_result(output);
    });
    return finished;
  }
  if (!options.force && !options.resume && checkpoints.exist()) {
    throw InputError(checkpoints.path().string() +
                     " holds an unfinished run; go on with --resume, or discard it with --force");
  }
  std::optional<Snapshots> snapshots;
  if (options.snapshot_periods) snapshots.emplace(setup, output, *options.snapshot_periods, ranks);

  auto saved = Clock::now();
  Hooks hooks;
  hooks.begin = [&](const Attempt& attempt) {
    if (snapshots) snapshots->begin(*attempt.simulation);
  };
  hooks.after_beat = [&](const Attempt& attempt) {
    if (snapshots) snapshots->offer(*attempt.simulation);
    if (attempt.simulation->finished()) return;
    const bool out_of_time = options.wall_seconds && seconds_since(started) >= *options.wall_seconds;
    std::array<double, 2> due{out_of_time || monitor.should_stop() ? 1.0 : 0.0,
                              seconds_since(saved) >= options.checkpoint_seconds ? 1.0 : 0.0};
    ranks.take_greatest(due);
    const auto [stop, save] = due;
    if (stop + save == 0) return;
    checkpoints.save(attempt);
    saved = Clock::now();
    if (stop == 0) return;
    throw Stopped(fmt::format(
        "stopped after {:.4g} periods ({:.0f}% of the run); --resume goes on from the checkpoint {}",
        attempt.simulation->periods_done(), 100 * attempt.simulation->fraction_done(),
        checkpoints.path().string()));
  };

  Attempt attempt;
  if (resuming) {
    attempt = checkpoints.load(setup, options.threads, monitor);
    monitor.note(fmt::format("resuming after {:.4g} periods", attempt.simulation->periods_done()));
  } else {
    if (options.resume && options.say_if_no_checkpoint)
      monitor.note("there is no checkpoint yet; starting from the beginning");
    attempt = first_attempt(setup, options.threads, ranks, monitor);
    checkpoints.remove();
  }
  try {
    RunResult result = complete(attempt, options.threads, hooks, monitor);
    ranks.on_root([&] { write_result(output, result); });
    checkpoints.remove();
    return result;
  } catch (const RunFailure& failure) {
    throw RunFailure(fmt::format("{}. {}", failure.what(),
                                 keep_failed_state(beside(output, ".failed.h5"), *attempt.simulation)));
  }
}

}  // namespace discwave
