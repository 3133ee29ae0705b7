#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/agreement/structure.hpp"
#include "compare/report/comparison.hpp"
#include "compare/report/page.hpp"
#include "compare/report/wave_panels.hpp"

namespace discwave {
namespace {

Cell check_name(const std::string& name) {
  struct Meaning {
    const char* prefix;
    const char* words;
  };
  static constexpr Meaning meanings[] = {
      {"flux_ratio", "mean flux over the window, over the thin-disc flux"},
      {"response_flux",
       "greatest difference of the flux that the grid's losses do not explain, over the peak"},
      {"resonant_mach", "mid-plane Mach number beside the resonance, over theory's"},
      {"mode_flux", "share of the launched flux that the mode carries"},
      {"wavenumber", "advance of phase across the window, over theory's"},
      {"vertical_structure", "share of the wave's energy that is out of the expected shape"},
      {"peak_height", "r.m.s. difference of the height of the energy peak, in H"},
      {"peak_mach", "Mach number at the energy peak, over theory's"},
      {"shock_radius", "dissipation radius against the predicted shock"},
      {"energy_budget", "power unaccounted for, over the launched flux"},
      {"mass_drift", "relative change of mass"},
  };
  Cell cell(name);
  for (const Meaning& meaning : meanings) {
    if (name.starts_with(meaning.prefix)) cell.note = meaning.words;
  }
  return cell;
}

void add_opening(Page& page, const Comparison& comparison) {
  const auto& [result, theory, agreement] = comparison;
  if (agreement.verdict == Verdict::passed)
    page.verdict(Tone::good, "Passed: agrees with linear theory", agreement.summary);
  if (agreement.verdict == Verdict::failed)
    page.verdict(Tone::bad, "Failed: differs from linear theory", agreement.summary);
  if (agreement.verdict == Verdict::inconclusive)
    page.verdict(Tone::unsure, "Inconclusive", agreement.summary);

  const auto& window = agreement.flux_window;
  const auto& error = agreement.response_flux_error;
  const Shock* shock = theory.forecast && theory.forecast->shock ? &*theory.forecast->shock : nullptr;
  page.facts({
      {"Flux ratio", shown(agreement.flux_ratio),
       window ? fmt::format("over {:.3g} < r < {:.3g}", window->from, window->to) : "there is no window"},
      {"Against the response", error ? fmt::format("{:.2g}%", 100 * *error) : "–",
       "of the peak flux, at most"},
      {"Dissipation radius", shown(agreement.dissipation_radius, 3),
       agreement.half_flux_radius ? "the flux halves at " + shown(agreement.half_flux_radius, 3)
                                  : "no half-flux radius in the disc"},
      {"Predicted shock", shock ? shown(shock->radius, 3) : "none",
       shock ? "by " + to_string(shock->cause) : "within the disc"},
      {"Grid cut-off", agreement.grid_cutoff ? shown(agreement.grid_cutoff, 3) : "none", "where kΔr = 2"},
  });
  for (const std::string& warning : agreement.warnings) page.notice(Tone::unsure, warning);
}

void add_checks(Page& page, const Agreement& agreement) {
  page.section("Checks");
  PageTable table{.header = {"Check", "Outcome", "Measured", "Expected", "Standard"}};
  for (const Check& check : agreement.checks) {
    table.rows.push_back({check_name(check.name),
                          check.passed ? Cell("passed", Tone::good) : Cell("failed", Tone::bad),
                          shown(check.measured),
                          fmt::format("{:.4g} ± {:.2g}", check.expected, check.tolerance), check.source});
  }
  for (const NotJudged& check : agreement.not_judged) {
    table.rows.push_back({check_name(check.name), Cell("not judged", Tone::unsure), "–", "–", check.reason});
  }
  page.table(table);
}

void add_window(Page& page, const Comparison& comparison) {
  const auto& [result, theory, agreement] = comparison;
  if (theory.forecast) {
    const Window& window = theory.forecast->outward().window;
    page.subheading("The window");
    page.paragraph(
        window.reason +
        " It follows from theory and the grid alone. These are all the limits on the outward wave:");
    PageTable table{.header = {"Radius", "Limit", "There"}};
    for (const Limit& limit : window.limits)
      table.rows.push_back({shown(limit.radius, 3), limit.name, limit.description});
    page.table(table);
  }
  if (theory.response) {
    page.subheading("The global response");
    page.paragraph(
        fmt::format("The linearised equations were solved on the whole wedge for {} unknowns. The error of "
                    "that flux is about {:.1g} of its peak.",
                    theory.response->unknowns(), theory.response->error_estimate()));
    for (const AddedAbsorption& added : theory.response->added_absorption())
      page.notice(Tone::plain, added.description);
  }
}

void add_mode_shares(Page& page, const RunResult& result, const Forecast& forecast) {
  PageTable table{.header = {"Mode", "Direction", "Thin-disc share", "Measured share", "How it is measured"}};
  const Interval body = disc_body(result.setup);
  for (const auto& [track, window] : forecast.modes) {
    const std::string name = to_string(track.share.name);
    const auto flux = flux_in_mode(result, name);
    if (flux.empty()) continue;
    const auto& radius = result.profiles.radius;
    const Interval range = window.range.value_or(track.outward() ? Interval{track.resonance, body.to}
                                                                 : Interval{body.from, track.resonance});
    const double measured =
        window.range ? std::abs(mean_over(radius, flux, range)) : greatest_over(radius, flux, range);
    table.rows.push_back(
        {name, to_string(track.share.direction), shown(track.share.fraction),
         shown(measured / forecast.total_flux),
         fmt::format("{} over {:.3g} < r < {:.3g}",
                     window.range ? "the mean" : "no window: the greatest value", range.from, range.to)});
  }
  if (!table.rows.empty()) page.table(table);
}

void add_budget_totals(Page& page, const RunResult& result, const Forecast& forecast) {
  const auto& radius = result.profiles.radius;
  PageTable table{.header = {"Over the whole grid"}, .rows = {{"share of the launched flux"}}};
  for (const auto& [name, rate] : budget_terms(result.budget)) {
    table.header.push_back(name);
    table.rows.front().emplace_back(fmt::format(
        "{:.3f}", integral_over(radius, rate, {radius.front(), radius.back()}) / forecast.total_flux));
  }
  page.table(table);
}

void add_case(Page& page, const RunResult& result) {
  const RunSummary& summary = result.summary;
  page.section("The case");
  PageTable table{
      .header = {"A₀", "M_r"},
      .rows = {{shown(summary.amplitude), summary.resonant_mach > 0 ? shown(summary.resonant_mach) : "–"}}};
  if (result.kind == "run") {
    table.header.insert(table.header.end(),
                        {"Steps", "Mean step over the quiet one", "Drift of the flux", "Processor time"});
    table.rows.front().insert(table.rows.front().end(),
                              {std::to_string(summary.steps), shown(summary.mean_step_ratio, 3),
                               fmt::format("{:.2g}% of its peak", 100 * summary.flux_drift),
                               fmt::format("{:.1f} s", summary.cpu_seconds)});
  }
  page.table(table);
  page.listing("Every setting, as a case file", to_toml(result.setup));
}

}  // namespace

std::filesystem::path write_comparison(const std::filesystem::path& folder, const Comparison& comparison,
                                       const Monitor& monitor) {
  const auto& [result, theory, agreement] = comparison;
  const Case& setup = result.setup;
  Page page(folder, setup.name,
            fmt::format("{}; {}×{} zones{}", describe_problem(setup), setup.grid.radial_zones,
                        setup.grid.polar_zones, result.kind == "run" ? "" : "; imported from another code"));
  const auto add_figure = [&](Figure figure) {
    figure.title = setup.name;
    page.figure(figure);
  };
  add_opening(page, comparison);
  add_checks(page, agreement);

  page.section("Flux");
  add_figure(flux_figure(comparison));
  add_window(page, comparison);

  if (const auto figure = mach_figure(comparison)) {
    page.section("Mach number");
    add_figure(*figure);
    for (const auto& [name, difference] :
         {std::pair{"WKB wave", agreement.wkb_mach_difference},
          std::pair{"global response", agreement.response_mach_difference}}) {
      if (difference)
        page.paragraph(
            fmt::format("Over the window, the Mach number at the energy peak differs from that of the {} by "
                        "{:.2g}% (r.m.s.).",
                        name, 100 * *difference));
    }
  }
  if (const auto figure = maps_figure(comparison)) {
    page.section("Maps");
    add_figure(*figure);
    if (const auto wavefronts = wavefront_figure(comparison)) add_figure(*wavefronts);
  }
  if (const auto figure = structure_figure(comparison); figure && theory.forecast) {
    page.section("Modes");
    add_figure(*figure);
    add_mode_shares(page, result, *theory.forecast);
  }
  if (const auto figure = budget_figure(comparison); figure && theory.forecast) {
    page.section("Energy budget");
    add_figure(*figure);
    add_budget_totals(page, result, *theory.forecast);
  }
  add_case(page, result);
  return page.write(monitor);
}

}  // namespace discwave
