#include "compare/report/wave_panels.hpp"

#include <fmt/format.h>

#include <array>

#include "linear/disc/disc.hpp"

namespace discwave {

Axis radius_axis(const Case& setup) {
  const auto [inner, outer] = setup.grid.radius;
  return {"radius r  [GM = 1; Ω = 1 at r = 1]", outer > 10 * inner, inner, outer};
}

std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

Series curve_within(Label label, const std::vector<double>& x, const std::vector<double>& y, Interval range,
                    double factor) {
  Series series{.label = std::move(label)};
  for (std::size_t point = 0; point < y.size(); ++point) {
    if (!range.contains(x[point])) continue;
    series.x.push_back(x[point]);
    series.y.push_back(y[point] * factor);
  }
  return series;
}

void add_curve(Panel& panel, Label label, const std::vector<double>& x, const std::vector<double>& y,
               int colour, std::optional<int> dash) {
  if (!y.empty())
    panel.series.push_back({.label = std::move(label), .x = x, .y = y, .colour = colour, .dash = dash});
}

Panel field_panel(const RunResult& result, const Field& field, Label title, Label unit) {
  return {.title = std::move(title),
          .x = radius_axis(result.setup),
          .y = {disc_of(result.setup)->is_self_similar() ? "height z/H" : "height z/εR"},
          .map = Map{result.profiles.radius,
                     result.theta,
                     field,
                     Projection::scale_height,
                     result.setup.disc.aspect_ratio,
                     {std::move(unit), true}}};
}

std::vector<std::pair<std::string, std::vector<double>>> budget_terms(const EnergyBudget& budget) {
  return {{"work of the forcing", budget.work},
          {"viscous heating", budget.viscous_heating},
          {"sponge", budget.sponge},
          {"damping layers", budget.damping},
          {"drag", budget.drag},
          {"cooling", budget.cooling},
          {"unexplained", budget.unexplained}};
}

std::string describe_problem(const Case& setup) {
  const DiscSettings& disc = setup.disc;
  std::string text =
      std::array{"Isothermal", "Polytropic", "Tabulated", "Layered"}[static_cast<int>(disc.model)] +
      std::string(" disc");
  if (disc.model == DiscModel::polytropic) text += fmt::format(", τ = {:.5g}", disc.optical_depth);
  text += fmt::format(", H/r = {:.4g}", disc.aspect_ratio);
  if (disc.flaring_index != 0) text += fmt::format(" r^{:g}", disc.flaring_index);
  if (disc.cools()) text += fmt::format(", Ωt_cool = {:g}", disc.cooling_time);
  text += fmt::format(
      ", γ = {:.4g}; {} forcing", disc.gamma,
      std::array{"no", "radial", "breathing", "corrugation", "tidal"}[static_cast<int>(setup.forcing.kind)]);
  if (setup.forcing.kind != ForcingKind::none && setup.forcing.kind != ForcingKind::companion)
    text += fmt::format(" at ω = {:g}", setup.forcing.frequency);
  if (setup.scheme.drag > 0) text += fmt::format("; drag {:g}", setup.scheme.drag);
  return text;
}

std::string shown(std::optional<double> value, int digits) {
  return value ? fmt::format("{:.{}g}", *value, digits) : "–";
}

}  // namespace discwave
