#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "compare/commands/check_json.hpp"
#include "compare/verify/suite.hpp"
#include "linear/case/output_guard.hpp"
#include "linear/commands/command.hpp"
#include "linear/io/files.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

Outcome list_groups() {
  std::string text;
  Json groups = Json::array();
  for (const CheckGroup& group : check_groups()) {
    text += fmt::format("{:<32}{}{}\n", group.name, group.summary, group.is_long ? " (--full)" : "");
    groups.push_back({{"name", group.name}, {"summary", group.summary}, {"long", group.is_long}});
  }
  return {text, json_text({{"groups", groups}})};
}

Outcome summarise(const std::vector<GroupResult>& results) {
  std::string text = fmt::format("{:<6}{:<46}{:>14}{:>14}{:>11}  {}\n", "", "check", "measured", "expected",
                                 "tolerance", "source");
  Json checks = Json::array();
  Json errors = Json::array();
  std::string failed;
  for (const GroupResult& group : results) {
    for (const Check& check : group.checks) {
      text += fmt::format("{:<6}{:<46}{:>14.7g}{:>14.7g}{:>11.2g}  {}\n", check.passed ? "ok" : "FAIL",
                          check.name, check.measured, check.expected, check.tolerance, check.source);
      checks.push_back(check_json(check));
    }
    if (!group.error.empty()) {
      text += fmt::format("{:<6}{}: {}\n", "ERROR", group.name, group.error);
      errors.push_back({{"name", group.name}, {"message", group.error}});
    }
    if (!group.passed()) failed += " " + group.name;
  }
  text +=
      failed.empty() ? fmt::format("\nAll {} checks passed.\n", checks.size()) : "\nFAILED:" + failed + "\n";
  return {text, json_text({{"passed", failed.empty()}, {"checks", checks}, {"errors", errors}}),
          failed.empty()};
}

Outcome verify(const Arguments& arguments, const Monitor& monitor) {
  if (arguments.has("--list")) return list_groups();
  const std::vector<CheckGroup> groups = select_groups(arguments.list("--only"), arguments.has("--full"));
  const int threads = arguments.threads();
  const auto junit = arguments.text("--junit");
  std::optional<OutputGuard> guard;
  if (junit) {
    guard.emplace(Output{.path = *junit,
                         .kind = "verify",
                         .force = arguments.has("--force"),
                         .signature = "<testsuites name=\"discwave verify\""});
  }

  Bench bench([&](const Case& setup) { return simulate(setup, threads); });
  const std::vector<GroupResult> results = run_groups(groups, bench, monitor);
  if (junit) write_file(*junit, junit_text(results));
  return summarise(results);
}

}  // namespace

Command verify_command() {
  return {.name = "verify",
          .summary = "Run the verification suite",
          .example = "discwave verify --junit verify.xml",
          .options = {{"--full", "add the long checks", Option::Kind::flag},
                      {"--only", "these groups of checks, as in sum-rule,flux", Option::Kind::value, "NAMES"},
                      {"--list", "list the groups, and run nothing", Option::Kind::flag},
                      {"--junit", "also write the results as JUnit XML", Option::Kind::value, "FILE"},
                      threads_option(),
                      force_option()},
          .run = verify};
}

}  // namespace discwave
