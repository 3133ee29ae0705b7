#include "compare/study/schedule.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <thread>

#include <fmt/format.h>

#include "compare/study/cache.hpp"
#include "compare/study/pool.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/files.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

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

/// `monitor`, with `what` before each message but those that the plan has for all its runs.
Monitor naming(Monitor monitor, const std::string& what, const Plan& plan) {
  if (plan.runs.size() == 1) return monitor;
  for (auto* say : {&monitor.note, &monitor.warn}) {
    *say = [plain = *say, what, &plan](const std::string& text) {
      plain(std::ranges::count(plan.warnings, text) > 0 ? text : fmt::format("{}: {}", what, text));
    };
  }
  return monitor;
}

/// Jobs that each compute one file of the cache, and fail without harm to the others.
class Batch {
 public:
  explicit Batch(const Plan& plan) : plan_(plan) {}

  /// Does nothing if `file` already has a job.
  void add(const std::filesystem::path& file, const std::string& what, const Job& job) {
    const auto [entry, is_new] = failures_.try_emplace(file);
    if (!is_new) return;
    std::string* failure = &entry->second;
    const auto work = [this, file, what, job, failure](int threads, const Monitor& monitor) {
      try {
        with_claim(file, monitor, [&] { job.work(threads, naming(monitor, what, plan_)); });
      } catch (const Stopped&) {
        throw;
      } catch (const std::exception& error) {
        *failure = error.what();
        monitor.warn(fmt::format("{} failed: {}", what, error.what()));
      }
    };
    jobs_.push_back({job.cost, work});
  }

  [[nodiscard]] std::size_t size() const { return jobs_.size(); }

  void run(const std::string& task, const Monitor& monitor) { run_jobs(jobs_, plan_.threads, task, monitor); }

  /// Why `file` could not be computed; empty if it was, or had no job.
  [[nodiscard]] std::string failure(const std::filesystem::path& file) const {
    const auto found = failures_.find(file);
    return found == failures_.end() ? "" : found->second;
  }

 private:
  const Plan& plan_;
  std::vector<Job> jobs_;
  std::map<std::filesystem::path, std::string> failures_;
};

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

}  // namespace

std::vector<StudyRun> run_study(const Plan& plan, const Monitor& monitor) {
  require_writable_folder(plan.folder);
  const RunCache cache(plan.folder);
  Batch calibrations(plan);
  for (const auto& run : plan.runs) {
    const auto& calibration = run.member.calibration;
    if (!calibration || cache.amplitude(*calibration)) continue;
    calibrations.add(cache.amplitude_path(*calibration), "finding A₀ for " + run.member.label,
                     calibration_job(cache, *calibration));
  }
  calibrations.run("finding amplitudes", monitor);

  std::vector<StudyRun> runs;
  Batch batch(plan);
  for (const auto& planned : plan.runs) {
    StudyRun& run = runs.emplace_back(StudyRun{.member = planned.member, .reused = planned.cached});
    if (const auto setup = cache.case_to_run(run.member)) {
      run.result = cache.result_path(*setup);
      if (!run.reused) batch.add(run.result, "the run " + run.member.label, run_job(run.result, *setup));
    } else if (run.member.calibration) {
      run.failure = "no A₀ was found: " + calibrations.failure(cache.amplitude_path(*run.member.calibration));
    }
  }
  batch.run(batch.size() == 1 ? "running" : fmt::format("running {} cases", batch.size()), monitor);

  for (auto& run : runs) {
    if (run.finished()) run.failure = batch.failure(run.result);
    if (!run.failure.empty()) run.result.clear();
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
