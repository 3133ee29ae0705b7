#include "compare/study/schedule.hpp"

#include <chrono>
#include <map>
#include <thread>

#include <fmt/core.h>

#include "compare/study/cache.hpp"
#include "compare/study/pool.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/files.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

/// Why each file of the cache that was to be computed could not be; empty if it was.
using Failures = std::map<std::filesystem::path, std::string>;

/// Calls `compute` once no other process is working on `file`.
void with_claim(const std::filesystem::path& file, const Monitor& monitor,
                const std::function<void()>& compute) {
  for (bool first = true;; first = false) {
    if (const Claim claim(file); claim.held()) return compute();
    if (first) monitor.note(fmt::format("waiting for {}, which another process is computing", file.string()));
    if (monitor.should_stop()) throw Stopped("stopped while waiting for another process");
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
  }
}

/// Adds the job that computes `file`, unless there is one. What goes wrong in it is kept in `failures`.
void add_job(std::vector<Job>& jobs, Failures& failures, const std::filesystem::path& file,
             const std::string& what, const Job& job) {
  const auto [entry, is_new] = failures.try_emplace(file);
  if (!is_new) return;
  std::string* failure = &entry->second;
  jobs.push_back({job.cost, [=](int threads, const Monitor& monitor) {
                    try {
                      with_claim(file, monitor, [&] { job.work(threads, monitor); });
                    } catch (const Stopped&) {
                      throw;
                    } catch (const std::exception& error) {
                      *failure = error.what();
                      monitor.warn(fmt::format("{} failed: {}", what, error.what()));
                    }
                  }});
}

Job calibration_job(const RunCache& cache, const Case& setup) {
  return {expected_zone_updates(setup), [cache, setup](int threads, const Monitor& monitor) {
            if (!cache.amplitude(setup))
              cache.store_amplitude(setup, find_amplitude(setup, threads, monitor));
          }};
}

Job run_job(const std::filesystem::path& file, const Case& setup) {
  return {expected_zone_updates(setup), [file, setup](int threads, const Monitor& monitor) {
            if (is_finished_run(file, setup)) return;
            RunOptions options;
            options.threads = threads;
            options.resume = true;
            try {
              run_case(setup, file, options, monitor);
            } catch (const InputError& error) {
              // The case has been checked, so what stands under its name in the cache is damaged.
              monitor.warn(fmt::format("starting {} afresh: {}", file.filename().string(), error.what()));
              options.resume = false;
              options.force = true;
              run_case(setup, file, options, monitor);
            }
          }};
}

Failures find_amplitudes(const Plan& plan, const RunCache& cache, const Monitor& monitor) {
  Failures failures;
  std::vector<Job> jobs;
  for (const auto& run : plan.runs) {
    const auto& calibration = run.member.calibration;
    if (!calibration || cache.amplitude(*calibration)) continue;
    add_job(jobs, failures, cache.amplitude_path(*calibration), "finding A₀ for " + run.member.label,
            calibration_job(cache, *calibration));
  }
  run_jobs(std::move(jobs), plan.threads, "finding amplitudes", monitor);
  return failures;
}

}  // namespace

std::vector<StudyRun> run_study(const Plan& plan, const Monitor& monitor) {
  require_writable_folder(plan.folder);
  const RunCache cache(plan.folder);
  Failures failures = find_amplitudes(plan, cache, monitor);

  std::vector<StudyRun> runs;
  std::vector<Job> jobs;
  for (const auto& planned : plan.runs) {
    StudyRun& run = runs.emplace_back();
    run.member = planned.member;
    run.reused = planned.cached;
    if (const auto setup = cache.case_to_run(run.member)) {
      run.result = cache.result_path(*setup);
      if (run.reused) continue;
      add_job(jobs, failures, run.result, "the run " + run.member.label, run_job(run.result, *setup));
    } else if (run.member.calibration) {
      run.failure = "no A₀ was found: " + failures[cache.amplitude_path(*run.member.calibration)];
    }
  }
  const auto task = jobs.size() == 1 ? std::string("running") : fmt::format("running {} cases", jobs.size());
  run_jobs(std::move(jobs), plan.threads, task, monitor);

  for (auto& run : runs) {
    if (!run.finished() || failures[run.result].empty()) continue;
    run.failure = failures[run.result];
    run.result.clear();
  }
  return runs;
}

std::vector<StudyRun> cached_runs(const Plan& plan) {
  const RunCache cache(plan.folder);
  std::vector<StudyRun> runs;
  for (const auto& planned : plan.runs) {
    StudyRun& run = runs.emplace_back();
    run.member = planned.member;
    const auto setup = planned.cached ? cache.case_to_run(planned.member) : std::nullopt;
    run.reused = setup.has_value();
    if (setup) run.result = cache.result_path(*setup);
    if (!setup) run.failure = "it has not been run";
  }
  return runs;
}

}  // namespace discwave
