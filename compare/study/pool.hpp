// Shares threads among jobs of known cost.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "linear/io/monitor.hpp"

namespace discwave {

struct Job {
  double cost = 0;  ///< in any unit
  /// Called on a thread of its own. The monitor is safe to call from there.
  std::function<void(int threads, const Monitor& monitor)> work;
};

/// The threads that a job gets when it starts: its share of the work not yet begun, itself included, but at
/// least one and no more than are free. Many like jobs thus get one each, and a job that outweighs the rest
/// all.
[[nodiscard]] int threads_for_job(double cost, double waiting_cost, int threads, int free_threads);

/// Starts the jobs, the costliest first, as threads fall free, and returns when all have ended. Their
/// progress, as that of `task`, and their messages, each once, reach `monitor` on the caller's thread.
///
/// If `monitor.should_stop` holds or a job throws, no more are started and the running ones are asked to
/// stop; once they have, this throws Stopped or what the job threw.
void run_jobs(std::vector<Job> jobs, int threads, const std::string& task, const Monitor& monitor);

}  // namespace discwave
