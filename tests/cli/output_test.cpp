// What the commands may write over, and how the command line is read.
#include <csignal>
#include <thread>

#include <nlohmann/json.hpp>

#include "linear/case/output_guard.hpp"
#include "linear/case/result_file.hpp"
#include "linear/io/file_marks.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

using namespace discwave;
using namespace discwave::test;
namespace fs = std::filesystem;

namespace {

Words tiny() {
  return {"drag-polytropic-radial", "--set", "grid.zones=[16,5]",     "--set",
          "time.settle_periods=0",  "--set", "time.average_periods=1"};
}

std::string refusal(const Words& arguments, const Scratch& folder) {
  const auto finished = test::run_program(arguments, folder);
  CHECK(finished.status == 2);
  return finished.err;
}

void succeed(const Words& arguments, const Scratch& folder) {
  const auto finished = test::run_program(arguments, folder);
  INFO(finished.err);
  REQUIRE(finished.status == 0);
}

bool keeps_marks(const Scratch& folder) {
  const auto path = folder.write("marked", "x");
  write_mark(path, "mark");
  return read_mark(path) == "mark";
}

}  // namespace

TEST_CASE("no command writes over another's file, or one of another case, unless it is forced") {
  const auto [command, name] =
      GENERATE(table<Words, std::string>({{{"modes", "--frequency", "2", "--only", "fe"}, "a.h5"},
                                          {{"modes", "--frequency", "2", "--only", "fe"}, "a.csv"},
                                          {{"dispersion", "--only", "fe", "--points", "2"}, "a.csv"},
                                          {{"wave"}, "a.h5"},
                                          {{"response", "--resolution", "0.6", "--open-beyond", "2"}, "a.h5"},
                                          {{"export"}, "a.h5"},
                                          {{"export"}, "a.txt"}}));
  CAPTURE(command, name);
  const Scratch folder;
  const Words write = command + tiny() + Words{"-o", name};
  succeed(Words{"run"} + tiny() + Words{"-o", "run.h5"}, folder);
  for (const std::string& precious : {test::contents(folder / "run.h5"), std::string("z,T\n0,1\n")}) {
    folder.write(name, precious);
    CHECK_THAT(refusal(write, folder), ContainsSubstring(name) && ContainsSubstring("--force"));
    CHECK_THAT(refusal(write + Words{"--force=false"}, folder), ContainsSubstring("--force"));
    CHECK(test::contents(folder / name) == precious);
  }
  succeed(write + Words{"--force"}, folder);
  succeed(write, folder);
  if (name != "a.h5" && !keeps_marks(folder)) return;
  CHECK_THAT(refusal(write + Words{"--set", "disc.gamma=1.6"}, folder), ContainsSubstring("another case"));
}

TEST_CASE("no command writes over its input, even if it is forced") {
  const Scratch folder;
  const std::string rows = "z,T\n0,3\n1,2.9\n2,2.8\n";
  folder.write("column.csv", rows);
  fs::create_symlink("column.csv", folder / "link.csv");
  const Words table{"isothermal", "--set", "disc.model=table", "--set", "disc.table=column.csv", "--force"};
  const auto is_input = ContainsSubstring("both an input and the output");
  CHECK_THAT(refusal(Words{"modes", "--frequency", "2", "-o", "./column.csv"} + table, folder), is_input);
  CHECK_THAT(refusal(Words{"dispersion", "-o", "link.csv"} + table, folder), is_input);
  CHECK(test::contents(folder / "column.csv") == rows);

  folder.write("case.txt", "[grid]\nzones = 16\n");
  succeed(Words{"run"} + tiny() + Words{"-o", "run.h5"}, folder);
  for (const char* command : {"run", "wave", "response", "export"}) {
    for (const char* input : {"case.txt", "run.h5"})
      CHECK_THAT(refusal({command, input, "-o", input, "--force"}, folder), is_input);
  }
}

TEST_CASE("reports and test results replace only their own kind") {
  const Scratch folder;
  folder.write("out/report.html", "<p>my own page</p>");
  for (const Words& command :
       {Words{"compare"} + tiny(), Words{"converge"} + tiny() + Words{"--zones", "16,24"},
        Words{"reproduce", "--only", "fractions"}}) {
    CHECK_THAT(refusal(command + Words{"-o", "out"}, folder),
               ContainsSubstring("report.html already exists"));
  }
  const Words reproduce{"reproduce", "--only", "fractions", "-o", "out"};
  succeed(reproduce + Words{"--force"}, folder);
  succeed(reproduce, folder);
  CHECK_THAT(refusal(Words{"compare", "-o", "out"} + tiny(), folder),
             ContainsSubstring("report.json already exists"));

  const Words verify{"verify", "--only", "sum-rule", "--junit"};
  CHECK_THAT(refusal(verify + Words{"out/report.json"}, folder), ContainsSubstring("--force"));
  for (int time = 0; time < 2; ++time) succeed(verify + Words{"checks.xml"}, folder);
}

TEST_CASE("a file that another process is writing is refused, until that one has gone") {
  const Scratch folder;
  const Words command = Words{GENERATE("run", "wave", "export"), "-o", "a.h5", "--force"} + tiny();
  {
    const OutputLock other(folder / "a.h5");
    CHECK_THAT(refusal(command, folder), ContainsSubstring("another discwave process"));
  }
  succeed(command, folder);
}

TEST_CASE("a command that is killed as it writes leaves nothing for long") {
  const Scratch folder;
  const int signal = GENERATE(SIGTERM, SIGKILL);
  test::Process process({test::program_path().string(), "wave", "polytropic", "--set",
                         "grid.zones=[2000,1001]", "-o", "big.h5"},
                        folder.path());
  std::error_code absent;
  for (int tries = 0; tries < 30'000 && (fs::file_size(folder / ".big.h5.0.partial", absent) == 0 || absent);
       ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  process.send(signal);
  REQUIRE(process.wait().status == 128 + signal);
  if (signal == SIGKILL) {
    CHECK_FALSE(fs::is_empty(folder.path()));
    succeed(Words{"export", "-o", "other.h5"} + tiny(), folder);
    fs::remove(folder / "other.h5");
  }
  CHECK(fs::is_empty(folder.path()));
}

TEST_CASE("fields that do not fit in memory are refused at once") {
  const Scratch folder;
  const Words limited{"sh", "-c", "ulimit -v 4000000 && exec \"$@\"", "sh", test::program_path().string()};
  if (test::Process(limited + Words{"--version"}, folder.path()).wait().status != 0) {
    WARN("skipped: the sanitizers need more address space");
    return;
  }
  for (const char* command : {"wave", "response", "export", "run"}) {
    const auto finished =
        test::Process(limited + Words{command, "polytropic", "--set", "grid.zones=20000"}, folder.path())
            .wait();
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err, ContainsSubstring("grid.zones") && ContainsSubstring("GB of memory"));
  }
  CHECK(fs::is_empty(folder.path()));
}

TEST_CASE("a result serves wherever a case does") {
  const Scratch folder;
  succeed(Words{"run"} + tiny() + Words{"--set", "disc.gamma=1.6", "-o", "run.h5"}, folder);
  const std::string stored = canonical_text(read_header(Hdf5Reader(folder / "run.h5")).setup);
  for (const Words& command : {Words{"response", "--resolution", "0.6"}, Words{"wave"}, Words{"export"},
                               Words{"run"}, Words{"modes", "--frequency", "2", "--only", "fe"}}) {
    succeed(command + Words{"run.h5", "-o", "out.h5", "--force"}, folder);
    CHECK(canonical_text(read_header(Hdf5Reader(folder / "out.h5")).setup) == stored);
  }
  succeed({"fractions", "run.h5", "--set", "disc.gamma=5/3"}, folder);
}

TEST_CASE("a flag is off where its value says so") {
  const Scratch folder;
  const auto is_json = [&](const Words& flags) {
    return nlohmann::json::accept(test::run_program(Words{"case", "polytropic"} + flags, folder).out);
  };
  for (const char* off : {"--json=false", "--json=0", "--json=No", "--json=off"}) CHECK_FALSE(is_json({off}));
  for (const char* on : {"--json", "--json=true", "--json=1"}) CHECK(is_json({on}));
  CHECK_FALSE(is_json({"--json", "--json=false"}));
  for (const char* unclear : {"--json=maybe", "--json="})
    CHECK_THAT(refusal({"case", "polytropic", unclear}, folder),
               ContainsSubstring("--json takes true, false"));
}

TEST_CASE("an unknown command or option is named, with the nearest") {
  const Scratch folder;
  CHECK_THAT(refusal({"respons", "polytropic", "-o", "a.h5"}, folder),
             ContainsSubstring("unknown command 'respons'; did you mean response?"));
  CHECK_THAT(refusal({"run", "polytropic", "--resum"}, folder),
             ContainsSubstring("no option '--resum'; did you mean --resume?"));
  CHECK_THAT(refusal({"run", "polytropic", "one", "two"}, folder),
             ContainsSubstring("'one two' was not expected"));
}

TEST_CASE("the commands say which columns of a table they used") {
  const Scratch folder;
  folder.write("t.dat", "t[yr] z/r Td Tg\n5 0 9 3\n5 0.1 9 2.9\n5 0.2 9 2.8\n");
  const auto finished = test::run_program(
      {"fractions", "isothermal", "--set", "disc.model=table", "--set", "disc.table=t.dat"}, folder);
  CHECK(finished.status == 0);
  CHECK_THAT(finished.err,
             ContainsSubstring("'z/r', divided by the aspect ratio") && ContainsSubstring("'Tg'"));
}
