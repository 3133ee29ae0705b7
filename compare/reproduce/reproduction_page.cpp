// The report of a reproduction: the scorecard, the settings, the figures and table, and the runs.
#include <algorithm>

#include <fmt/format.h>

#include "compare/report/page.hpp"
#include "compare/reproduce/reproduction.hpp"

namespace discwave {
namespace {

using Verdict = Score::Verdict;

Tone tone_of(const Score& score) {
  if (score.verdict == Verdict::not_measured || score.stand_in || !score.doubts().empty())
    return Tone::unsure;
  return score.verdict == Verdict::agrees ? Tone::good : Tone::bad;
}

Cell noted(Cell cell, std::string note) {
  cell.note = std::move(note);
  return cell;
}

void add_scorecard(Page& page, const Reproduction& reproduction) {
  page.section("Scorecard");
  PageTable table{.header = {"Statement", "Where", "Paper", "Accepted", "Ours", "Verdict"}};
  for (const auto& score : reproduction.scores) {
    const Statement& statement = score.statement;
    Cell where = statement.where;
    if (statement.item.starts_with("fig")) where.link = "#" + statement.item;
    table.rows.push_back(
        {noted(statement.says, score.remark()), where, range_text(statement.paper),
         noted(range_text(statement.accepted), statement.wording),
         noted(score_text(score.value), score.grid + (score.doubts().empty() ? "" : ", " + score.doubts())),
         noted({to_string(score.verdict), tone_of(score)}, score.stand_in ? "on a coarser grid" : "")});
  }
  page.table(table);
  page.paragraph("Each tolerance follows from the paper's wording alone:");
  std::vector<std::string> rules;
  for (const auto& wording : paper_statements().wordings)
    rules.push_back(wording.name + ". For " + wording.meaning);
  page.list(rules);
}

void add_settings(Page& page, const std::vector<SettingDifference>& settings) {
  page.section("Settings that differ from the paper's");
  page.paragraph(
      "The discs, radii, grids, wedges, forcings and viscosities are the paper's, but for the following.");
  PageTable table{.header = {"Setting", "Paper", "Ours"}};
  for (const auto& difference : settings)
    table.rows.push_back({difference.setting, difference.paper, difference.ours});
  page.table(table);
}

/// The scorecard lists the entries row by row.
void add_table1(Page& page, const std::vector<Score>& scores, const PaperRuns& runs) {
  PageTable table{.header = {"M_r", "H/r = 0.05", "H/r = 0.1", "H/r = 0.2"}};
  for (const auto& score : scores) {
    if (score.statement.item != "table1" || score.statement.picks.size() != 1) continue;
    const Pick& pick = score.statement.picks.front();
    if (table.rows.empty() || table.rows.back().size() == table.header.size())
      table.rows.push_back({score_text(pick.mach)});
    const auto half = score.value ? half_flux_radius(runs.one(pick).result) : std::nullopt;
    const auto bar = [](std::optional<double> error) {
      return error ? fmt::format(" ± {:.2f}", *error) : " ± ?";
    };
    const std::string bars = score.value ? bar(score.resolution_error) + bar(score.corona_error) : "";
    table.rows.back().push_back(
        noted({score_text(score.value) + bars, tone_of(score)},
              fmt::format("paper: {}; half flux: {}", range_text(score.statement.paper), score_text(half))));
  }
  page.table(table);
  page.paragraph(
      "The paper does not define its radius. Ours is where the viscous heating per unit r peaks; beneath it "
      "stands the radius at which half the flux is gone. The first error is the shift on half the zones, and "
      "the second the greater shift in a corona ten times denser or thinner, on those zones.");
}

void add_beyond(Page& page, const Beyond& beyond) {
  for (const auto& sentence : beyond.conclusions) page.paragraph(sentence);
  PageTable table{.header = {"Grid", "Corona", "Peak of heating", "Half flux", "Mach number reached",
                             "Lost to viscosity", "to the grid"}};
  const auto percent = [](double share) { return fmt::format("{:.0f}%", 100 * share); };
  for (const auto& fate : beyond.fates) {
    table.rows.push_back({fate.grid, fmt::format("{:.0e}", fate.corona), score_text(fate.dissipation_radius),
                          score_text(fate.half_flux_radius), score_text(fate.greatest_mach),
                          percent(fate.viscous_share), percent(fate.grid_share)});
  }
  page.table(table);
}

void add_item(Page& page, const Item& item, const Reproduction& reproduction, PaperRuns& runs) {
  page.subheading(item.heading);
  if (item.name == "table1") add_table1(page, reproduction.scores, runs);
  if (item.name == "beyond" && reproduction.beyond) add_beyond(page, *reproduction.beyond);
  if (!item.draw) return;
  try {
    Figure figure = item.draw(runs, item.picks);
    figure.name = item.name;
    page.figure(figure);
  } catch (const MissingRun& missing) {
    page.notice(Tone::unsure, fmt::format("Not drawn: {}.", missing.what()));
  }
}

void add_runs(Page& page, const Reproduction& reproduction, const PaperRuns& finished) {
  page.section("Runs");
  for (const auto& run : reproduction.runs) {
    if (!run.finished()) page.notice(Tone::bad, fmt::format("{}: {}", run.member.label, run.failure));
  }
  PageTable table{.header = {"Study", "M_r asked", "M_r reached", "Grid", "q_visc", "A₀", "Step ratio",
                             "Flux drift", "CPU time"}};
  for (const auto& run : finished.finished()) {
    const RunSummary& summary = run.result.summary;
    Cell study = run.asked.name;
    study.link = (run.file.parent_path().filename() / run.file.filename()).string();
    table.rows.push_back(
        {study,
         score_text(run.asked.forcing.mach),
         {score_text(summary.resonant_mach), run.misses_mach() ? Tone::unsure : Tone::plain},
         run.grid(),
         score_text(run.asked.scheme.q_visc),
         score_text(summary.amplitude),
         fmt::format("{:.2f}", summary.mean_step_ratio),
         {fmt::format("{:.1f}%", 100 * summary.flux_drift), summary.settled ? Tone::plain : Tone::unsure},
         duration_text(summary.cpu_seconds)});
  }
  page.table(table);
  page.paragraph(
      "The step ratio is the mean step over that of the disc at rest. The flux drift is the greatest change "
      "of "
      "the flux between the two halves of the average, over its peak; a run is marked where it has not "
      "settled, or where its M_r is over 10% from the one asked for.");
}

Tone overall_tone(const Reproduction& reproduction) {
  if (reproduction.missing_runs() > 0) return Tone::bad;
  if (reproduction.scores.empty()) return Tone::plain;
  const bool all_good = std::ranges::all_of(reproduction.scores,
                                            [](const Score& score) { return tone_of(score) == Tone::good; });
  return all_good && reproduction.overrides.empty() ? Tone::good : Tone::unsure;
}

}  // namespace

std::filesystem::path write_reproduction(const std::filesystem::path& folder,
                                         const Reproduction& reproduction, PaperRuns& finished,
                                         const Monitor& monitor) {
  Page page(folder, "Reproduction of Bate, Ogilvie, Lubow & Pringle (2002)",
            "The excitation, propagation and dissipation of waves in accretion discs: the non-linear "
            "axisymmetric case");
  page.verdict(overall_tone(reproduction), reproduction.headline(), reproduction.caveats());
  page.facts({{"Runs", fmt::format("{}", finished.finished().size()), ""},
              {"CPU time", duration_text(reproduction.cpu_seconds), "summed over the runs"}});
  if (!reproduction.scores.empty()) add_scorecard(page, reproduction);
  if (!reproduction.runs.empty()) {
    if (!reproduction.settings.empty()) add_settings(page, reproduction.settings);
    page.section("Figures and tables");
    double done = 0;
    for (const auto& item : reproduction.items) {
      if (monitor.should_stop()) throw Stopped("stopped while drawing; the runs are kept");
      if (item.name != "fractions") add_item(page, item, reproduction, finished);
      monitor.progress("drawing", ++done / reproduction.items.size());
    }
    add_runs(page, reproduction, finished);
  }
  return page.write(monitor);
}

}  // namespace discwave
