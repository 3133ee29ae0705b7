#include "compare/reproduce/scorecard.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "compare/reproduce/measures.hpp"
#include "linear/io/text.hpp"

namespace discwave {

Score score(const Statement& statement, PaperRuns& runs) {
  Score result{.statement = statement};
  std::vector<double> values;
  try {
    for (const auto& pick : statement.picks) {
      if (!pick.zones) {
        values.push_back(measure_theory(statement, built_in_study(pick.study).members.front().setup));
        continue;
      }
      const PaperRun& run = runs.one(pick);
      const bool stand_in =
          run.asked.grid.radial_zones != *pick.zones || run.asked.scheme.q_visc != pick.q_visc;
      if (!result.stand_in) result.grid = run.grid();
      result.stand_in = result.stand_in || stand_in;
      if (run.misses_mach()) result.missed_mach = run.result.summary.resonant_mach;
      result.unsettled = result.unsettled || !run.result.summary.settled;
      const auto value = measure_run(statement, run, runs);
      if (!value) {
        result.obstacle = statement.measure == "flux_ratio"
                              ? "theory leaves no window: the wave is lost before it has made a whole ripple"
                              : "the run does not show it";
        return result;
      }
      values.push_back(*value);
    }
  } catch (const MissingRun& missing) {
    result.obstacle = missing.what();
    return result;
  }
  const auto [least, most] = std::ranges::minmax(values);
  const double value = values.size() == 1 ? least : most - least;
  result.value = value;
  const bool agrees = value >= statement.accepted[0] && value <= statement.accepted[1];
  result.verdict = agrees ? Score::Verdict::agrees : Score::Verdict::differs;
  return result;
}

std::string Score::remark() const {
  if (!value) return obstacle;
  return verdict == Verdict::differs && !stand_in ? statement.finding : "";
}

std::string Score::doubts() const {
  std::vector<std::string> found;
  if (missed_mach) found.push_back(fmt::format("at M_r = {:.3g}", *missed_mach));
  if (unsettled) found.emplace_back("not settled");
  return joined(found, ", ");
}

std::string to_string(Score::Verdict verdict) {
  if (verdict == Score::Verdict::not_measured) return "not measured";
  return verdict == Score::Verdict::agrees ? "agrees" : "differs";
}

}  // namespace discwave
