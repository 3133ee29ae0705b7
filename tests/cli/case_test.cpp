#include <nlohmann/json.hpp>

#include "linear/case/result_file.hpp"
#include "linear/io/built_in.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

using namespace discwave::test;

TEST_CASE("case prints TOML that reads back the same, and the same values as JSON") {
  const Scratch folder;
  const auto printed = run_program({"case", "isothermal", "--set", "forcing.kind=corrugation"}, folder);
  REQUIRE(printed.status == 0);
  folder.write("copy.toml", printed.out);
  const auto copy = run_program({"case", "copy.toml", "--json"}, folder);
  CHECK(copy.out ==
        run_program({"case", "isothermal", "--set", "forcing.kind=corrugation", "--json"}, folder).out);
  const auto values = nlohmann::json::parse(copy.out);
  CHECK(values["grid"]["zones"][1] == 221);
  CHECK(values["grid"]["mirror"] == false);
  CHECK(values["disc"]["gamma"] == 5.0 / 3);
}

TEST_CASE("case takes a table from beside its file, and one given by --set from the working folder") {
  const Scratch folder;
  folder.write("discs/a.toml", "[disc]\ntable = 't.csv'\n");
  folder.write("discs/t.csv", "z,T\n0,1\n1,1\n2,1\n");
  folder.write("t.csv", "z,T\n0,1\n1,1\n5,1\n");
  const auto wall = [&](const std::string& override) {
    const auto shown = run_program({"case", "discs/a.toml", "--json", "--set", override}, folder);
    return nlohmann::json::parse(shown.out)["grid"]["scale_heights"].get<double>();
  };
  CHECK(wall("disc.gamma=1.4") == 2);
  CHECK(wall("disc.table=t.csv") == 5);
}

TEST_CASE("case prints the case of a result") {
  const Scratch folder;
  discwave::Hdf5Writer result(folder / "a.h5");
  write_header(result, "wave", discwave::load_case("isothermal", {"disc.gamma=1.25"}));
  result.commit();
  CHECK_THAT(run_program({"case", "a.h5"}, folder).out, ContainsSubstring("gamma = 1.25"));
}

TEST_CASE("a folder does not hide the built-in case of its name") {
  const Scratch folder;
  folder.write("polytropic/report.html", "");
  CHECK(run_program({"case", "polytropic"}, folder).status == 0);
}

TEST_CASE("case ends with status 2 and the cause on bad input") {
  const Scratch folder;
  const std::vector<std::pair<std::vector<std::string>, std::string>> faults{
      {{"case"}, "CASE is required"},
      {{"case", "missing.toml"}, "missing.toml: no such file"},
      {{"case", "polytropic", "--set", "disc.gama=1.4"}, "did you mean disc.gamma?"},
      {{"case", "polytropic", "--set", "disc.aspect_ratio=-1"}, "disc.aspect_ratio must be"},
      {{"case", "polytropic", "--set", "grid.scale_heights=20"}, "reaches the axis"},
  };
  for (const auto& [arguments, cause] : faults) {
    const auto finished = run_program(arguments, folder);
    CHECK(finished.status == 2);
    CHECK(finished.out.empty());
    CHECK_THAT(finished.err, ContainsSubstring(cause));
  }
}

TEST_CASE("case --keys lists defaults and ranges") {
  CHECK_THAT(run_program({"case", "--keys"}, Scratch()).out, ContainsSubstring("scheme.courant = 0.5"));
}

TEST_CASE("the citation file names this version") {
  CHECK_THAT(contents(source_dir() / "CITATION.cff"),
             ContainsSubstring("\nversion: " + std::string(discwave::program_version()) + "\n"));
}
