// A study, its cache and its result files, a table, and a local mode, as release 1's headers offer them.
#include <cmath>
#include <cstdio>

#include "compare/import/output.hpp"
#include "compare/study/cache.hpp"
#include "compare/study/schedule.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/files.hpp"
#include "linear/io/table.hpp"
#include "linear/modes/mode.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/run.hpp"

int main() {
  using namespace discwave;
  const Case setup = load_case("polytropic", {"forcing.amplitude=1e-5", "forcing.ramp_periods=1",
                                              "time.settle_periods=1", "time.average_periods=1"});
  const auto study = sweep_study(setup, {{"grid.zones", {"32", "48"}}});
  const auto runs = run_study(plan_study(study.members, "runs"));
  const RunResult result = read_result(runs.back().result);
  bool sound = result.profiles.radius.size() == 48 && is_finished_run(runs.back().result, result.setup);

  run_case(result.setup, "again.h5", RunOptions{1, false, true});
  write_result("copy.h5", read_result("again.h5"));
  sound = sound && read_result("copy.h5").profiles.flux == result.profiles.flux;
  try {
    protect_runs("copy.h5", false);
    sound = false;
  } catch (const InputError& error) {
    std::printf("%s\n", error.what());
  }
  const Claim claim("copy.h5");
  sound = sound && claim.held() && !Claim("copy.h5").held();

  write_file("table.csv", csv_text({"r", "flux"}, {{1, 2}, {3, 4}}));
  sound = sound && read_table("table.csv", {{"flux"}, {"radius", {"r"}, true}}).columns[0][1] == 4;

  // A long wave of the breathing mode has ω² = (γ + 1) Ω².
  const Column column(load_case("isothermal", {"disc.gamma=1.4", "grid.scale_heights=12"}));
  const Mode mode = mode_at_wavenumber(column, parse_mode_name("p1e"), 0);
  return sound && std::abs(mode.frequency - std::sqrt(2.4)) < 1e-6 ? 0 : 1;
}
