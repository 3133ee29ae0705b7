#include "compare/reproduce/reproduction.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "linear/io/text.hpp"

namespace discwave {

std::ptrdiff_t Reproduction::count(Score::Verdict verdict) const {
  return std::ranges::count(scores, verdict, &Score::verdict);
}

std::ptrdiff_t Reproduction::missing_runs() const {
  return std::ranges::count(runs, false, &StudyRun::finished);
}

std::string Reproduction::headline() const {
  if (scores.empty()) return "The paper makes no statement in numbers about what was chosen";
  const auto unmeasured = count(Score::Verdict::not_measured);
  return fmt::format("Statements of the paper: {} agree, {} differ{}", count(Score::Verdict::agrees),
                     count(Score::Verdict::differs),
                     unmeasured > 0 ? fmt::format(", {} not measured", unmeasured) : "");
}

std::string Reproduction::caveats() const {
  std::vector<std::string> sentences;
  if (const auto coarse = std::ranges::count(scores, true, &Score::stand_in); coarse > 0) {
    sentences.push_back(
        fmt::format("This is a quick look: {} of the {} were taken on a coarser grid than the paper's.",
                    coarse, scores.size()));
  }
  const auto off = std::ranges::count_if(scores, [](const Score& score) { return !score.doubts().empty(); });
  if (off > 0) {
    sentences.push_back(
        fmt::format("{} of the {} rest on a run that has not settled, or whose M_r is over 10% from the "
                    "paper's, and are marked.",
                    off, scores.size()));
  }
  if (!overrides.empty()) {
    sentences.push_back("These are not the paper's runs: each has " + joined(overrides, ", ") + ".");
  }
  if (missing_runs() > 0)
    sentences.push_back(fmt::format("No result for {} of the {} runs.", missing_runs(), runs.size()));
  return joined(sentences, " ");
}

Reproduction judge(const std::vector<Item>& items, const std::vector<StudyRun>& runs, PaperRuns& finished,
                   const Monitor& monitor) {
  Reproduction reproduction{
      .items = items, .runs = runs, .settings = setting_differences(finished.finished())};
  for (const auto& run : finished.finished()) reproduction.cpu_seconds += run.result.summary.cpu_seconds;
  const auto statements = statements_of(items);
  for (const auto& statement : statements) {
    if (monitor.should_stop()) throw Stopped("stopped before the report; the runs are kept");
    reproduction.scores.push_back(score(statement, finished));
    monitor.progress("measuring", static_cast<double>(reproduction.scores.size()) / statements.size());
  }
  if (const auto beyond = std::ranges::find(items, "beyond", &Item::name); beyond != items.end()) {
    try {
      reproduction.beyond = judge_beyond(finished, beyond->picks.front());
    } catch (const MissingRun& missing) {
      monitor.warn(fmt::format("nothing can be said past the paper: {}", missing.what()));
    }
  }
  return reproduction;
}

std::string score_text(std::optional<double> value) {
  if (!value) return "none";
  return std::abs(*value) >= 100 && std::abs(*value) < 1e7 ? fmt::format("{:.0f}", *value)
                                                           : fmt::format("{:.3g}", *value);
}

std::string range_text(const std::array<double, 2>& range) {
  return score_text(range[0]) + (range[0] == range[1] ? "" : " to " + score_text(range[1]));
}

}  // namespace discwave
