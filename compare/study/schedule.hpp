// Carries out a plan.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compare/study/plan.hpp"
#include "linear/io/monitor.hpp"

namespace discwave {

struct StudyRun {
  Member member;
  std::filesystem::path result;  ///< for `read_result`; empty if there is none
  bool reused = false;           ///< the result was in the cache
  std::string failure;           ///< why there is no result

  [[nodiscard]] bool finished() const { return !result.empty(); }
};

/// Finds each ladder's A₀ and runs what is not cached, the longest first: one thread to a run while there are
/// runs enough, and all to a run that outweighs the rest. Interrupted runs go on from their checkpoints, and
/// a run that another process is computing in the same folder is waited for.
///
/// Returns one entry for each of `plan.runs`. A run that fails is reported there and through `monitor.warn`,
/// and the others go on. Throws InputError if the folder cannot be written, and Stopped once
/// `monitor.should_stop` holds and the running members have saved their state. `monitor` is called from the
/// caller's thread only.
[[nodiscard]] std::vector<StudyRun> run_study(const Plan& plan, const Monitor& monitor = {});

/// What `run_study` would return if nothing more could be computed.
[[nodiscard]] std::vector<StudyRun> cached_runs(const Plan& plan);

}  // namespace discwave
