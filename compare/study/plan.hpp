// What a study still has to compute, and how long that should take.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compare/study/study.hpp"

namespace discwave {

struct PlannedRun {
  Member member;
  bool cached = false;     ///< the folder already holds its result
  double cpu_seconds = 0;  ///< expected; 0 if cached
};

struct Plan {
  std::filesystem::path folder;  ///< the cache: results, checkpoints and calibrations
  int threads = 1;               ///< at least 1
  std::vector<PlannedRun> runs;  ///< one for each member, in their order
  double cpu_seconds = 0;        ///< expected, for all that is not cached
  double wall_seconds = 0;
  std::vector<std::string> warnings;  ///< from `check_runnable`, each once
};

/// Checks that every member can be run, and looks each up in `folder`, which need not exist. Writes nothing.
/// `threads` = 0 means every core. Throws InputError that names the member.
[[nodiscard]] Plan plan_study(const std::vector<Member>& members, const std::filesystem::path& folder,
                              int threads = 0);

/// A line for each run and one for the whole; ends in a newline.
[[nodiscard]] std::string describe(const Plan& plan);

/// The last line of `describe`, without the newline.
[[nodiscard]] std::string describe_total(const Plan& plan);

/// Such as "12 s", "3.5 min" or "1.2 h".
[[nodiscard]] std::string duration_text(double seconds);

}  // namespace discwave
