#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "compare/commands/reporting.hpp"
#include "compare/reproduce/error_bars.hpp"
#include "compare/reproduce/reproduction.hpp"
#include "linear/commands/command.hpp"
#include "linear/io/files.hpp"

namespace discwave {
namespace {

constexpr int fewest_zones = 64;

Json run_json(const Member& member) {
  return {{"label", member.label},
          {"zones", {member.setup.grid.radial_zones, member.setup.grid.polar_zones}}};
}

Outcome planned(const Plan& plan) {
  Json runs = Json::array();
  for (const auto& run : plan.runs) {
    runs.push_back(run_json(run.member));
    runs.back().update({{"cached", run.cached}, {"expected_cpu_seconds", run.cpu_seconds}});
  }
  return {describe(plan),
          json_text({{"expected_seconds", plan.wall_seconds}, {"threads", plan.threads}, {"runs", runs}})};
}

Json score_json(const Score& score) {
  const Statement& statement = score.statement;
  return {{"id", statement.id},
          {"item", statement.item},
          {"where", statement.where},
          {"statement", statement.says},
          {"paper", statement.paper},
          {"accepted", statement.accepted},
          {"ours", or_null(score.value)},
          {"verdict", to_string(score.verdict)},
          {"grid", score.grid},
          {"coarser_than_paper", score.stand_in},
          {"wording", statement.wording},
          {"missed_mach", or_null(score.missed_mach)},
          {"unsettled", score.unsettled},
          {"resolution_error", or_null(score.resolution_error)},
          {"corona_error", or_null(score.corona_error)},
          {"finding", score.remark()}};
}

Json beyond_json(const Beyond& beyond) {
  Json runs = Json::array();
  for (const auto& fate : beyond.fates) {
    runs.push_back({{"grid", fate.grid},
                    {"corona", fate.corona},
                    {"sponge", fate.sponge},
                    {"dissipation_radius", or_null(fate.dissipation_radius)},
                    {"half_flux_radius", or_null(fate.half_flux_radius)},
                    {"greatest_mach", fate.greatest_mach},
                    {"viscous_share", fate.viscous_share},
                    {"sponge_share", fate.sponge_share},
                    {"grid_share", fate.grid_share}});
  }
  return {{"converged", or_null(beyond.converged)},
          {"shock_radius", or_null(beyond.shock_radius)},
          {"runs", runs}};
}

Json reproduction_json(const Reproduction& reproduction, const std::filesystem::path& page) {
  Json json{{"complete", reproduction.missing_runs() == 0},
            {"agree", reproduction.count(Score::Verdict::agrees)},
            {"differ", reproduction.count(Score::Verdict::differs)},
            {"not_measured", reproduction.count(Score::Verdict::not_measured)},
            {"cpu_seconds", reproduction.cpu_seconds},
            {"report", page.string()},
            {"overrides", reproduction.overrides},
            {"scorecard", Json::array()},
            {"settings", Json::array()},
            {"runs", Json::array()}};
  for (const auto& score : reproduction.scores) json["scorecard"].push_back(score_json(score));
  for (const auto& difference : reproduction.settings) {
    json["settings"].push_back(
        {{"setting", difference.setting}, {"paper", difference.paper}, {"ours", difference.ours}});
  }
  for (const auto& run : reproduction.runs) {
    json["runs"].push_back(run_json(run.member));
    json["runs"].back().update(
        {{"result", run.result.string()}, {"reused", run.reused}, {"failure", run.failure}});
  }
  if (reproduction.beyond) json["beyond"] = beyond_json(*reproduction.beyond);
  return json;
}

std::string reproduction_text(const Reproduction& reproduction, const std::filesystem::path& page) {
  std::string text;
  if (!reproduction.scores.empty())
    text = fmt::format("{:<12} {:>9} {:>12} {:>16}  statement\n", "verdict", "ours", "paper", "accepted");
  for (const auto& score : reproduction.scores) {
    text +=
        fmt::format("{:<12} {:>9} {:>12} {:>16}  {}{}\n", to_string(score.verdict), score_text(score.value),
                    range_text(score.statement.paper), range_text(score.statement.accepted),
                    score.statement.says, score.doubts().empty() ? "" : " (" + score.doubts() + ")");
  }
  if (!reproduction.scores.empty()) text += reproduction.headline() + ".\n";
  if (reproduction.beyond) {
    for (const auto& sentence : reproduction.beyond->conclusions) text += sentence + '\n';
  }
  if (const auto caveats = reproduction.caveats(); !caveats.empty()) text += caveats + '\n';
  return text + fmt::format("Report: {}\n", page.string());
}

Outcome reproduce(const Arguments& arguments, const Monitor& monitor) {
  const auto items = choose_items(arguments.list("--only"));
  const auto max_zones = arguments.integer("--max-zones", fewest_zones, limits::zones_per_direction);
  const std::filesystem::path folder = arguments.text("--output").value_or("reproduction");
  const auto overrides = arguments.all("--set");
  std::vector<Member> members = members_for(items, max_zones, overrides);
  const auto of_paper = std::ssize(members);
  std::ranges::copy(error_bar_members(items, members), std::back_inserter(members));
  const Plan plan = plan_study(members, folder / "runs", arguments.threads());
  if (arguments.has("--dry-run")) return planned(plan);

  require_report_folder(folder, reproduction_report, arguments);
  const bool compute = !arguments.has("--cached-only") && !plan.runs.empty();
  if (compute) monitor.note(describe_total(plan));
  auto runs = compute ? run_study(plan, monitor) : cached_runs(plan);
  const std::vector<StudyRun> controls(runs.begin() + of_paper, runs.end());
  runs.resize(of_paper);

  PaperRuns finished(runs);
  Reproduction reproduction = judge(items, runs, finished, monitor);
  reproduction.overrides = overrides;
  add_error_bars(reproduction.scores, controls);
  const auto page = write_reproduction(folder, reproduction, finished, monitor);
  const auto json = json_text(reproduction_json(reproduction, page));
  write_file(folder / "report.json", json);
  return {reproduction_text(reproduction, page), json, reproduction.missing_runs() == 0};
}

}  // namespace

Command reproduce_command() {
  return {
      .name = "reproduce",
      .summary = "Run what Bate et al. (2002) ran, draw their figures and table, and score their statements",
      .example = "discwave reproduce --only fig10,table1 --max-zones 250 -o reproduction",
      .options =
          {output_option("DIR", "the folder for the report and the cache of runs (default: reproduction)"),
           {.name = "--only",
            .help = "some of fig1 to fig21, table1, fractions, paper (all of those, the default) and beyond",
            .placeholder = "NAME,..."},
           {.name = "--max-zones",
            .help = "a quick look: at most this many radial zones",
            .placeholder = "N"},
           {.name = "--dry-run",
            .help = "print the runs and their expected time, and stop",
            .kind = Option::Kind::flag},
           {.name = "--cached-only",
            .help = "run nothing: report on the runs that are finished",
            .kind = Option::Kind::flag},
           set_option(),
           threads_option(),
           force_report_option()},
      .run = reproduce,
      .resumable = true};
}

}  // namespace discwave
