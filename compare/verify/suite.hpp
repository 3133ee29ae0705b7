// The verification suite: named groups of checks, each with its measured value, expected value, tolerance and
// source.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compare/agreement/check.hpp"
#include "compare/verify/bench.hpp"
#include "linear/io/monitor.hpp"

namespace discwave {

struct CheckGroup {
  std::string name;
  std::string summary;
  std::function<std::vector<Check>(Bench&)> run;
  bool is_long = false;  ///< run only in the full suite, or by name
};

[[nodiscard]] std::vector<CheckGroup> check_groups();

/// The groups that `names` pick, in the suite's order; a name also picks the groups that it and a hyphen
/// begin. Without names, the quick groups, or all if `full`. Throws InputError for a name that picks nothing.
[[nodiscard]] std::vector<CheckGroup> select_groups(const std::vector<std::string>& names, bool full);

struct GroupResult {
  std::string name;
  std::vector<Check> checks;  ///< named "group/check"
  std::string error;          ///< why the group could not finish, if it could not; that is a failure
  double seconds = 0;

  [[nodiscard]] bool passed() const;
};

/// Runs every group, whatever becomes of the others.
[[nodiscard]] std::vector<GroupResult> run_groups(const std::vector<CheckGroup>& groups, Bench& bench,
                                                  const Monitor& monitor = {});

/// JUnit XML: a test suite for each group, and a test case for each check.
[[nodiscard]] std::string junit_text(const std::vector<GroupResult>& results);
/// The same under another name than "discwave verify".
[[nodiscard]] std::string junit_text(const std::vector<GroupResult>& results, const std::string& name);

}  // namespace discwave
