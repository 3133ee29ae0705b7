#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/report/convergence_report.hpp"
#include "compare/report/wave_panels.hpp"
#include "linear/wkb/wave_fields.hpp"
#include "nonlinear/run/result_file.hpp"

namespace discwave {
namespace {

/// A curve for every rung: its colour tells the grid, and its dashes the refinement.
template <class Profile>
Panel overlay(const Convergence& ladder, Axis y, Profile profile) {
  Panel panel{.x = radius_axis(ladder.forecast.wave.setup()), .y = std::move(y), .legend = Legend::outside};
  std::vector<std::string> grids;
  int dash = 0;
  for (const Refinement& refinement : ladder.refinements) {
    for (auto rung = refinement.rungs.rbegin(); rung != refinement.rungs.rend(); ++rung) {
      const auto colour = static_cast<int>(std::ranges::find(grids, rung->grid()) - grids.begin());
      if (colour == std::ssize(grids)) grids.push_back(rung->grid());
      add_curve(panel, rung->grid() + (refinement.label.empty() ? "" : ", " + refinement.label),
                rung->result.profiles.radius, profile(*rung), colour,
                ladder.refinements.size() > 1 ? dash : colour);
    }
    ++dash;
  }
  if (const auto radius = ladder.analyses.front().converged_radius)
    panel.markers.push_back({"converged", ladder.forecast.outward().track.resonance, *radius});
  if (ladder.forecast.shock) panel.markers.push_back({"predicted shock", ladder.forecast.shock->radius});
  return panel;
}

}  // namespace

Figure profiles_figure(const Convergence& ladder) {
  const Forecast& forecast = ladder.forecast;
  const Case& setup = forecast.wave.setup();
  const double unit = forecast.total_flux / (forecast.amplitude * forecast.amplitude);
  Figure figure{
      .name = "profiles",
      .caption = "Mean profiles of every run. In the shaded range the flux of the two finest grids agrees.",
      .panel_shape = 0.36};

  Panel flux = overlay(ladder, {"flux / launched flux"},
                       [&](const Rung& rung) { return scaled(rung.scaled_flux(), 1 / unit); });
  const auto radii = sample_radii(setup);
  if (ladder.response) {
    const auto [from, to] = ladder.response->unaltered_range();
    const Series exact = curve_within("", radii, ladder.response->flux(radii, 1), {from, to}, 1 / unit);
    flux.series.push_back({"global response", exact.x, exact.y, Stroke::thin_line, black});
  }
  const Track& track = forecast.outward().track;
  add_curve(flux, "thin disc", {track.resonance, radii.back()}, {track.share.fraction, track.share.fraction},
            grey, 2);
  figure.panels.push_back(std::move(flux));

  const RunResult& finest = ladder.refinements.front().finest().result;
  if (const double greatest =
          greatest_over(finest.profiles.radius, finest.profiles.peak_mach, disc_body(setup));
      greatest > 0) {
    figure.panels.push_back(overlay(ladder,
                                    {"mean Mach number, energy peak", true, greatest / 300, greatest * 4},
                                    [](const Rung& rung) { return rung.result.profiles.peak_mach; }));
    add_curve(figure.panels.back(), "WKB wave", radii,
              forecast.wave.profiles(radii, forecast.amplitude).peak_mach, grey, 2);
  }
  if (!finest.steepening.empty()) {
    figure.panels.push_back(overlay(ladder, {"velocity at 2ω over that at ω", false, 0, 0.7},
                                    [](const Rung& rung) { return rung.result.steepening; }));
  }
  return figure;
}

Figure errors_figure(const Convergence& ladder) {
  Figure figure{.name = "errors",
                .caption =
                    "Errors against resolution, with the least-squares slope. The error against the global "
                    "response is measured; the others are "
                    "relative distances from the extrapolated value, so that on three grids they lie on "
                    "their line by construction.",
                .columns = 2};
  for (std::size_t index = 0; index < ladder.analyses.front().quantities.size(); ++index) {
    Panel panel{.title = ladder.analyses.front().quantities[index].name,
                .x = {"radial zones", true},
                .y = {"relative error", true},
                .legend = Legend::bottom_left};
    for (int series = 0; series < std::ssize(ladder.analyses); ++series) {
      const Quantity& quantity = ladder.analyses[series].quantities[index];
      if (!quantity.error_fit) continue;
      Series measured{.stroke = Stroke::points, .colour = series};
      const std::string& label = ladder.refinements[series].label;
      Series line{.label = fmt::format("{}slope {:.2f}", label.empty() ? "" : label + ": ",
                                       -quantity.error_fit->slope),
                  .colour = series};
      for (const auto& [spacing, error] : quantity.errors) {
        measured.x.push_back(1 / spacing);
        measured.y.push_back(error);
        line.y.push_back(quantity.error_fit->coefficient * std::pow(spacing, quantity.error_fit->slope));
      }
      line.x = measured.x;
      panel.series.insert(panel.series.end(), {line, measured});
    }
    if (!panel.series.empty()) figure.panels.push_back(std::move(panel));
  }
  return figure;
}

Figure ladder_maps_figure(const Convergence& ladder) {
  constexpr std::size_t most_rows = 3;
  Figure figure{.name = "maps",
                .caption =
                    "Mean wave energy and viscous heating per unit volume on the finest grids, in code "
                    "units, each on one colour scale.",
                .panel_shape = 0.6};
  const auto& rungs = ladder.refinements.front().rungs;
  const RunResult finest = read_result(rungs.back().file);
  if (finest.mean.energy.empty()) return figure;
  figure.columns = finest.mean.dissipation.empty() ? 1 : 2;
  if (figure.columns == 1) figure.panel_shape = 0.3;

  for (std::size_t index = rungs.size() - std::min(rungs.size(), most_rows); index < rungs.size(); ++index) {
    const RunResult result = index + 1 == rungs.size() ? finest : read_result(rungs[index].file);
    for (const auto& [name, field] : {std::pair{"wave energy", &MeanFields::energy},
                                      std::pair{"viscous heating", &MeanFields::dissipation}}) {
      if ((finest.mean.*field).empty() || (result.mean.*field).empty()) continue;
      Panel panel = field_panel(result, result.mean.*field, rungs[index].grid(), name);
      const double greatest = std::ranges::max((finest.mean.*field).values());
      if (panel.map && greatest > 0) panel.map->colour = {name, true, 1e-6 * greatest, greatest};
      figure.panels.push_back(std::move(panel));
    }
  }
  return figure;
}

}  // namespace discwave
