// The figures that show curves against radius.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "compare/reproduce/figures.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave {
namespace {

std::string run_label(const PaperRun& run) {
  const double q_visc = run.asked.scheme.q_visc;
  return run.grid() + (q_visc == 4 ? "" : fmt::format(", q = {}", q_visc));
}

Series theory_curve(Label label, std::vector<double> x, std::vector<double> y) {
  return {std::move(label), std::move(x), std::move(y), Stroke::thin_line, black, 1};
}

std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

Panel mach_panel(PaperRuns& runs, const std::vector<const PaperRun*>& ladder) {
  const PaperRun& first = *ladder.front();
  const double mach = first.asked.forcing.mach.value_or(1);
  Panel panel{.x = paper_radius_axis(first.asked),
              .y = {"mean Mach number in the mid-plane", true, mach / 30, mach * 10},
              .legend = Legend::none};
  for (const PaperRun* run : ladder) {
    const Profiles& profiles = run->result.profiles;
    panel.series.push_back({run_label(*run), profiles.radius, profiles.midplane_mach});
  }
  const Profiles theory = runs.theory(first);
  panel.series.push_back(theory_curve("theory", theory.radius, theory.midplane_mach));
  return panel;
}

/// v_r/c at the end of a run, at the height z/H that `heights` gives for each radius.
std::vector<double> radial_mach(const RunResult& result, const std::vector<double>& heights) {
  const double gamma = result.setup.disc.gamma;
  std::vector<double> along;
  std::vector<double> row(result.theta.size());
  for (std::size_t i = 0; i < heights.size(); ++i) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      const double sound_squared =
          gamma * (gamma - 1) * result.state.energy(i, j) / result.state.density(i, j);
      row[j] = result.state.velocity_r(i, j) / std::sqrt(sound_squared);
    }
    along.push_back(value_at(result.theta, row, std::atan2(1, heights[i] * result.setup.disc.aspect_ratio)));
  }
  return along;
}

Figure waveforms(PaperRuns& runs, const std::vector<Pick>& picks, bool at_peak) {
  Figure figure{.panel_shape = 0.28};
  for (const auto& pick : picks) {
    const PaperRun& run = runs.one(pick);
    const auto& radius = run.result.profiles.radius;
    const auto heights = at_peak ? runs.theory(run).peak_height : std::vector<double>(radius.size());
    figure.panels.push_back(
        {.title = formula(strength_title(run).text + ", " + run.grid()),
         .x = {.label = "r", .min = at_peak ? 1 : 0.5, .max = run.asked.disc.outer_radius},
         .y = {formula("v_r / c")},
         .series = {{"", radius, radial_mach(run.whole(), heights)}}});
  }
  return figure;
}

}  // namespace

Axis paper_radius_axis(const Case& setup) {
  if (setup.disc.model == DiscModel::isothermal) return {"r", true, 0.4, 12};
  return {"r", false, 0, 3.2};
}

Label strength_title(const PaperRun& run) {
  return formula(fmt::format("M_r = {}", run.asked.forcing.mach.value_or(run.result.summary.resonant_mach)));
}

Panel paper_flux_panel(const std::vector<const PaperRun*>& runs) {
  const PaperRun& first = *runs.front();
  Panel panel{.title = strength_title(first),
              .x = paper_radius_axis(first.asked),
              .y = {"|flux| / total launched", true, 1e-4, 3}};
  for (const PaperRun* run : runs) {
    auto flux = scaled(run->result.profiles.flux, 1 / run->total_flux());
    for (double& value : flux) value = std::abs(value);
    panel.series.push_back({run_label(*run), run->result.profiles.radius, std::move(flux)});
  }
  const double share = principal_shares(first.asked).front().fraction;
  const auto [inner, outer] = first.asked.grid.radius;
  panel.series.push_back(theory_curve("theory", {inner, outer}, {share, share}));
  return panel;
}

Figure flux_profiles(PaperRuns& runs, const std::vector<Pick>& picks) {
  Figure figure{.caption =
                    "The mean energy flux through a sphere, over all that thin-disc theory launches. It is "
                    "inward on the left of the deep dip. The dashed black line is the outward mode's share.",
                .columns = 2};
  for (const auto& pick : picks) figure.panels.push_back(paper_flux_panel(runs.all(pick)));
  return figure;
}

Figure flux_and_mach_profiles(PaperRuns& runs, const std::vector<Pick>& picks) {
  Figure figure{
      .caption =
          "Left: the mean energy flux through a sphere, over all that thin-disc theory launches; it "
          "is inward on the left of the deep dip. Right: the mean Mach number in the mid-plane. The "
          "dashed black lines are linear theory. q_visc is 4 unless the legend gives another q.",
      .columns = 2,
      .panel_shape = 0.65};
  for (const auto& pick : picks) {
    const auto ladder = runs.all(pick);
    figure.panels.push_back(paper_flux_panel(ladder));
    if (&pick != &picks.front()) figure.panels.back().legend = Legend::none;  // It would hide a damped wave.
    figure.panels.push_back(mach_panel(runs, ladder));
    figure.panels.back().title = strength_title(*ladder.front());
  }
  return figure;
}

Figure midplane_waveforms(PaperRuns& runs, const std::vector<Pick>& picks) {
  Figure figure = waveforms(runs, picks, false);
  figure.caption = "The Mach number of the radial motion in the mid-plane, at the end of each run.";
  return figure;
}

Figure peak_waveforms(PaperRuns& runs, const std::vector<Pick>& picks) {
  Figure figure = waveforms(runs, picks, true);
  figure.caption =
      "The Mach number of the radial motion at the end of each run, at the height where linear theory "
      "puts the greatest wave energy.";
  return figure;
}

Figure energy_peak_tracks(PaperRuns& runs, const std::vector<Pick>& picks) {
  const Axis radius{"r", false, 1, 2.7};
  Panel height{.x = radius, .y = {"z/H of the greatest energy", false, 0, 1.3}};
  Panel mach{.x = radius, .y = {"mean Mach number there", true, 5e-4, 1}, .legend = Legend::bottom_right};
  for (const auto& pick : picks) {
    const PaperRun& run = runs.one(pick);
    const Profiles& profiles = run.result.profiles;
    const Profiles theory = runs.theory(run);
    if (height.series.empty()) {
      height.series = {{strength_title(run), profiles.radius, profiles.peak_height},
                       theory_curve("theory", theory.radius, theory.peak_height)};
    }
    const int colour = static_cast<int>(mach.series.size() / 2);
    mach.series.push_back(
        {strength_title(run), profiles.radius, profiles.peak_mach, Stroke::line, colour, 0});
    mach.series.push_back(
        theory_curve(&pick == &picks.back() ? "theory" : "", theory.radius, theory.peak_mach));
  }
  return {.caption = fmt::format(
              "The height of the greatest wave energy, and the mean Mach number at that height, on "
              "{} zones. The dashed black lines are the WKB wave.",
              runs.one(picks.front()).grid()),
          .panels = {height, mach}};
}

Figure beyond_the_paper(PaperRuns& runs, const std::vector<Pick>& picks) {
  const auto all = runs.all(picks.front());
  const Axis radius{"r", false, 1.5, 3};
  Panel flux{.x = radius, .y = {"flux / total launched", false, 0, 1.2}, .legend = Legend::outside};
  Panel mach{
      .x = radius, .y = {"mean Mach number at the energy peak", true, 0.003, 0.3}, .legend = Legend::outside};
  std::vector<double> coronas;
  const int finest = std::ranges::max(all, {}, [](const PaperRun* run) {
                       return run->asked.grid.radial_zones;
                     })->asked.grid.radial_zones;
  for (const PaperRun* run : all) {
    const Profiles& profiles = run->result.profiles;
    const double corona = run->asked.atmosphere.corona;
    if (std::ranges::count(coronas, corona) == 0) coronas.push_back(corona);
    Series curve{.label = fmt::format("{}, corona {:.0e}", run->grid(), corona),
                 .x = profiles.radius,
                 .y = scaled(profiles.flux, 1 / run->total_flux()),
                 .colour = static_cast<int>(std::ranges::find(coronas, corona) - coronas.begin()),
                 .dash = static_cast<int>(std::lround(std::log2(finest / run->asked.grid.radial_zones)))};
    flux.series.push_back(curve);
    curve.y = profiles.peak_mach;
    mach.series.push_back(curve);
  }
  const PaperRun& first = *all.front();
  const Profiles theory = runs.theory(first);
  mach.series.push_back(theory_curve("theory", theory.radius, theory.peak_mach));
  if (const auto shock = runs.wave(first).shock(first.amplitude())) {
    flux.markers = mach.markers = {{"predicted shock", shock->radius}};
  }
  return {.caption =
              "The polytropic fe wave at M_r = 0.001. Colours tell the coronae apart, and dashes the grids.",
          .panels = {flux, mach}};
}

}  // namespace discwave
