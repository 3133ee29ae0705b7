#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

using namespace discwave::test;
using nlohmann::json;

TEST_CASE("reproduce runs every study at a tiny size, draws every figure, and reruns nothing") {
  const Scratch folder;
  const auto reproduce = [&](const std::string& only) {
    const Finished finished = run_program(
        {"reproduce", "--only", only, "--max-zones", "64", "--set", "time.settle_periods=3", "--set",
         "time.average_periods=1", "--set", "forcing.ramp_periods=1", "-o", "out", "--json"},
        folder);
    INFO(finished.err);
    REQUIRE(finished.status == 0);
    return json::parse(finished.out);
  };
  const json report = reproduce("paper,beyond");
  CHECK(report["complete"] == true);
  CHECK(report["beyond"]["converged"].is_null());
  // An average of one period never counts as settled.
  for (const json& score : report["scorecard"]) CHECK(score["unsettled"] == (score["item"] != "fractions"));

  std::set<std::string> ran;
  for (const json& run : report["runs"]) {
    const std::string label = run["label"];
    ran.insert(label.substr(0, label.find(':')));
  }
  std::set<std::string> studies;
  for (const auto& file : std::filesystem::directory_iterator(source_dir() / "data/studies"))
    studies.insert(file.path().stem());
  CHECK(ran == studies);

  for (int number = 1; number <= 21; ++number)
    CHECK(contents(folder / ("out/figures/fig" + std::to_string(number) + ".pdf")).starts_with("%PDF"));
  CHECK_THAT(contents(folder / "out/report.html"),
             ContainsSubstring("This is a quick look") && ContainsSubstring("not the paper"));

  const json table = reproduce("table1");
  REQUIRE(table["runs"].size() == 9);
  for (const json& run : table["runs"]) CHECK(run["reused"] == true);
}

TEST_CASE("reproduce refuses bad input before computing") {
  const Scratch folder;
  folder.write("file", "");
  for (const auto& [option, value] : std::vector<std::pair<std::string, std::string>>{
           {"--only", "fig22"}, {"--max-zones", "3"}, {"-o", "file/report"}, {"--set", "forcing.mach=0.1"}}) {
    const Finished finished = run_program({"reproduce", option, value}, folder);
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err, ContainsSubstring(option == "-o" ? value : option));
  }
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}
