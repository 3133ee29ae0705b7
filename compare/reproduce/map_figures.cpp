// The figures that show fields in the meridional plane.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "compare/reproduce/figures.hpp"
#include "linear/disc/equilibrium.hpp"
#include "linear/wkb/rays.hpp"

namespace discwave {
namespace {

/// The greatest |value| between the disc's tapers.
double greatest_in_disc(const RunResult& result, const Field& values) {
  const Interval body = disc_body(result.setup);
  double greatest = 0;
  for (std::size_t i = 0; i < values.rows(); ++i) {
    if (!body.contains(result.profiles.radius[i])) continue;
    for (const double value : values.row(i)) greatest = std::max(greatest, std::abs(value));
  }
  return greatest;
}

/// `values` over their greatest, on a logarithmic scale.
Panel map_panel(const RunResult& result, Field values, int decades, const std::string& title) {
  const Case& setup = result.setup;
  if (const double greatest = greatest_in_disc(result, values); greatest > 0) {
    for (double& value : values.values()) value /= greatest;
  }
  const bool isothermal = setup.disc.model == DiscModel::isothermal;
  const double height = (isothermal ? 0.75 : 2.0 / 3) * setup.grid.scale_heights;
  Axis radius = paper_radius_axis(setup);
  radius.min = std::max(radius.min.value_or(0), setup.grid.radius[0]);
  return {.title = formula(title),
          .x = radius,
          .y = {"z/H", false, -height, height},
          .map = Map{.radius = result.profiles.radius,
                     .theta = result.theta,
                     .values = std::move(values),
                     .projection = Projection::scale_height,
                     .aspect_ratio = setup.disc.aspect_ratio,
                     .colour = {"", true, std::pow(10.0, -decades), 1}}};
}

Series overlay(Label label, std::vector<double> x, std::vector<double> y, int dash) {
  return {std::move(label), std::move(x), std::move(y), Stroke::thin_line, black, dash};
}

/// Adds a curve, and its mirror image in the mid-plane.
void add_both_sides(Panel& panel, Series curve) {
  panel.series.push_back(curve);
  curve.label = "";
  for (double& height : curve.y) height = -height;
  panel.series.push_back(std::move(curve));
}

/// The outline of the gas above the mid-plane that is heated at more than a quarter of the greatest rate.
Series hottest_region(const RunResult& result) {
  const Field& heating = result.mean.dissipation;
  const double level = greatest_in_disc(result, heating) / 4;
  Series outline{.label = "dissipation", .colour = 2, .dash = 0};
  for (std::size_t i = 0; i < heating.rows(); ++i) {
    std::vector<double> angles;
    for (std::size_t j = 0; j < heating.columns() / 2; ++j) {
      if (heating(i, j) > level) angles.push_back(result.theta[j]);
    }
    const double radius = result.profiles.radius[i];
    if (angles.empty() || radius < 1 || !disc_body(result.setup).contains(radius)) continue;
    outline.x.insert(outline.x.begin(), radius * std::sin(angles.front()));
    outline.y.insert(outline.y.begin(), radius * std::cos(angles.front()));
    outline.x.push_back(radius * std::sin(angles.back()));
    outline.y.push_back(radius * std::cos(angles.back()));
  }
  if (!outline.x.empty()) {
    outline.x.push_back(outline.x.front());
    outline.y.push_back(outline.y.front());
  }
  return outline;
}

Panel waveform_panel(const RunResult& result, Field values, double scale, const std::string& title) {
  for (double& value : values.values()) value /= scale;
  Panel panel{.title = title,
              .x = {"R", false, 0.8, 2.7},
              .y = {"z", false, -0.33, 0.33},
              .map = Map{.radius = result.profiles.radius,
                         .theta = result.theta,
                         .values = std::move(values),
                         .colour = {formula("v_r √ρ (relative)"), false, -1, 1},
                         .diverging = true},
              .legend = Legend::none,
              .equal_scales = true};
  const auto [inner, outer] = result.setup.grid.radius;
  const double slope = result.setup.disc.aspect_ratio;
  add_both_sides(panel, overlay("z = H", {inner, outer}, {slope * inner, slope * outer}, 1));
  return panel;
}

}  // namespace

Figure energy_maps(PaperRuns& runs, const std::vector<Pick>& picks, int energy_decades,
                   int dissipation_decades) {
  Figure figure{.caption = fmt::format(
                    "The mean kinetic energy density of the wave (above) and the viscous heating per "
                    "unit volume (below), each over its greatest value, on {} zones.",
                    runs.one(picks.front()).grid()),
                .columns = static_cast<int>(picks.size())};
  figure.panels.resize(2 * picks.size());
  for (std::size_t column = 0; column < picks.size(); ++column) {
    const PaperRun& run = runs.one(picks[column]);
    const RunResult result = run.whole();
    const std::string strength = strength_title(run).text;
    figure.panels[column] = map_panel(result, result.mean.energy, energy_decades, "energy, " + strength);
    figure.panels[picks.size() + column] =
        map_panel(result, result.mean.dissipation, dissipation_decades, "dissipation, " + strength);
  }
  return figure;
}

Figure optical_depth_maps(PaperRuns& runs, const std::vector<Pick>& picks) {
  constexpr int decades = 4;
  Figure figure{
      .caption = fmt::format("The fe wave at M_r = 0.01 on {} zones: its mean kinetic energy density and the "
                             "viscous heating, each over its greatest value, and its flux. The dashed black "
                             "line is the share that linear theory gives the fe mode.",
                             runs.one(picks.front()).grid()),
      .columns = 3};
  for (const auto& pick : picks) {
    const PaperRun& run = runs.one(pick);
    const RunResult result = run.whole();
    const auto depth = fmt::format("τ = {:.0f}", run.asked.disc.optical_depth);
    figure.panels.push_back(map_panel(result, result.mean.energy, decades, "energy, " + depth));
    figure.panels.push_back(map_panel(result, result.mean.dissipation, decades, "dissipation, " + depth));
    Panel& flux = figure.panels.emplace_back(paper_flux_panel({&run}));
    flux.title = "flux, " + depth;
    flux.y.min = 1e-2;
    flux.legend = Legend::none;
  }
  return figure;
}

Figure channelling(PaperRuns& runs, const std::vector<Pick>& picks) {
  const PaperRun& run = runs.one(picks.front());
  const RunResult result = run.whole();
  const auto& radius = result.profiles.radius;
  // The run ends after a whole number of periods, when each wave is the real part of its amplitude.
  const WaveFields wave = runs.wave(run).fields(radius, result.theta, run.amplitude(), "fe");
  const Equilibrium disc(result.setup);
  Field simulated(radius.size(), result.theta.size());
  Field predicted = simulated;
  for (std::size_t j = 0; j < result.theta.size(); ++j) {
    for (std::size_t i = 0; i < radius.size(); ++i) {
      const double log_density = disc.on_sphere(radius[i], result.theta[j]).log_density;
      simulated(i, j) = result.state.velocity_r(i, j) * std::sqrt(result.state.density(i, j));
      predicted(i, j) = wave.velocity_r(i, j).real() * std::exp(log_density / 2);
    }
  }
  const double scale = greatest_in_disc(result, simulated);
  Panel above =
      waveform_panel(result, simulated, scale, "Simulation, and the rays that refraction would follow");
  for (auto& ray : acoustic_rays(result.setup, 6)) {
    add_both_sides(above, overlay("", std::move(ray.radius), std::move(ray.height), 0));
  }
  add_both_sides(above, hottest_region(result));
  return {.caption = fmt::format(
              "The polytropic fe wave at M_r = 0.001 on {} zones, and the WKB waveform on the same "
              "scale. Refracted sound would follow the solid lines into the atmosphere; the wave keeps "
              "its fronts upright and runs along the base of the atmosphere (dashed, z = H) until it "
              "dissipates in the outlined regions.",
              run.grid()),
          .panels = {above, waveform_panel(result, predicted, scale, "Linear theory of wave channelling")},
          .panel_shape = 0.38};
}

}  // namespace discwave
