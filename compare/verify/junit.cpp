#include <fmt/format.h>

#include "compare/verify/suite.hpp"
#include "linear/io/escape.hpp"

namespace discwave {
namespace {

struct Tally {
  int tests = 0;
  int failures = 0;
  int errors = 0;
  double seconds = 0;

  void add(const GroupResult& group) {
    const int unfinished = group.error.empty() ? 0 : 1;
    tests += static_cast<int>(group.checks.size()) + unfinished;
    for (const Check& check : group.checks) failures += check.passed ? 0 : 1;
    errors += unfinished;
    seconds += group.seconds;
  }

  [[nodiscard]] std::string attributes() const {
    return fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", tests, failures, errors,
                       seconds);
  }
};

std::string test_case(const GroupResult& group, const std::string& name, const std::string& content) {
  return fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", escape_markup(group.name),
                     escape_markup(name), content);
}

std::string test_suite(const GroupResult& group) {
  Tally tally;
  tally.add(group);
  std::string text =
      fmt::format("  <testsuite name=\"{}\" {}>\n", escape_markup(group.name), tally.attributes());
  for (const Check& check : group.checks) {
    const std::string values =
        escape_markup(fmt::format("measured {:.10g}, expected {:.10g} ± {:.3g} ({})", check.measured,
                                  check.expected, check.tolerance, check.source));
    text += test_case(group, check.name,
                      check.passed ? fmt::format("<system-out>{}</system-out>", values)
                                   : fmt::format("<failure message=\"{}\"/>", values));
  }
  if (!group.error.empty()) {
    text += test_case(group, group.name, fmt::format("<error message=\"{}\"/>", escape_markup(group.error)));
  }
  return text + "  </testsuite>\n";
}

}  // namespace

std::string junit_text(const std::vector<GroupResult>& results) {
  return junit_text(results, "discwave verify");
}

std::string junit_text(const std::vector<GroupResult>& results, const std::string& name) {
  Tally tally;
  std::string suites;
  for (const GroupResult& group : results) {
    tally.add(group);
    suites += test_suite(group);
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{}\" "
      "{}>\n{}</testsuites>\n",
      escape_markup(name), tally.attributes(), suites);
}

}  // namespace discwave
