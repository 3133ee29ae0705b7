#include "compare/report/torque_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "compare/report/page.hpp"
#include "compare/report/wave_panels.hpp"
#include "linear/case/physical_units.hpp"
#include "linear/splines/spline.hpp"
#include "linear/torque/companion.hpp"
#include "linear/torque/wake.hpp"

namespace discwave {
namespace {

using std::numbers::pi;

Figure orders_figure(const Torque& torque, const std::vector<SpiralWave>& waves) {
  std::vector<Series> curves{
      {.label = "outer"}, {.label = "− inner"}, {.label = "total"}, {.label = "corotation"}};
  const double aspect_ratio = Companion(torque.setup).aspect_ratio();
  double greatest = 0;
  for (const OrderResult& order : torque.orders) {
    const std::array values{order.torques.outer, -order.torques.inner, order.torques.total(),
                            order.torques.corotation};
    for (std::size_t i = 0; i < curves.size(); ++i) {
      curves[i].stroke = Stroke::line_points;
      curves[i].x.push_back(order.order);
      curves[i].y.push_back(values.at(i) / torque.unit);
      greatest = std::max(greatest, curves[i].y.back());
    }
  }
  if (torque.setup.companion.growth_rate > 0) curves.pop_back();
  for (const bool outer : {true, false}) {
    Series thin{.label = outer ? "thin disc, outer" : "thin disc, − inner",
                .stroke = Stroke::thin_line,
                .colour = outer ? 0 : 1,
                .dash = 2};
    for (const SpiralWave& wave : waves) {
      const double value = std::abs(wave.resonance.torque) / torque.unit;
      if (wave.resonance.outer != outer || value > 1.5 * greatest || wave.resonance.order * aspect_ratio > 1)
        continue;
      thin.x.push_back(wave.resonance.order);
      thin.y.push_back(value);
    }
    if (thin.x.size() > 1) curves.push_back(thin);
  }
  return {.name = "orders",
          .caption = "The torque of each order on the disc. Thin-disc theory holds while mH/R is small.",
          .panels = {{.x = {"azimuthal order m", true},
                      .y = {"torque over Γ₀"},
                      .series = curves,
                      .legend = Legend::outside}}};
}

Figure profiles_figure(const Torque& torque) {
  const auto panel = [&](const char* name, std::vector<double> values) {
    for (double& value : values) value /= torque.unit;
    return Panel{.x = {"radius r", true},
                 .y = {name},
                 .series = {{.x = torque.radius, .y = values}},
                 .markers = {{"orbit", torque.setup.companion.orbit_radius}}};
  };
  const double orbit = torque.setup.companion.orbit_radius;
  const double height = Companion(torque.setup).aspect_ratio() * orbit;
  std::vector<double> flux = torque.flux;
  for (std::size_t i = 0; i < flux.size(); ++i) {
    if (std::abs(torque.radius[i] - orbit) < height / 2) flux[i] = NAN;
  }
  return {
      .name = "profiles",
      .caption =
          "Where the torque is exerted, and the angular momentum that the waves carry outward. The flux "
          "falls where they deposit it. It has a pole at corotation, and is not drawn within H/2 of the "
          "orbit. "
          "An order keeps its flux beyond the radii to which it was followed.",
      .panels = {panel("torque per unit r, over Γ₀", torque.torque_density), panel("flux over Γ₀", flux)}};
}

Figure deposition_figure(const std::vector<SpiralWave>& waves) {
  Series launched{.label = "resonance", .stroke = Stroke::points};
  Series deposited{.label = "deposition", .stroke = Stroke::points};
  for (const SpiralWave& wave : waves) {
    launched.x.push_back(wave.resonance.order);
    launched.y.push_back(wave.resonance.radius);
    deposited.x.push_back(wave.resonance.order);
    deposited.y.push_back(wave.deposition_radius.value_or(NAN));
  }
  return {.name = "deposition",
          .caption =
              "Where the fe wave of each order is launched, and where it shocks or has lost half its flux to "
              "cooling, by thin-disc theory.",
          .panels = {
              {.x = {"azimuthal order m", true}, .y = {"radius R", true}, .series = {launched, deposited}}}};
}

/// The four fields, on the radii between two and at `angles`, which stand for the colatitude of a map.
std::vector<Panel> wake_panels(const Torque& torque, const WakeFields& wake, std::array<double, 2> range,
                               const std::vector<double>& angles, const Axis& x, const Axis& y) {
  const auto units = physical_units(torque.setup.disc);
  const auto first = std::ranges::lower_bound(torque.radius, range[0]) - torque.radius.begin();
  const auto past = std::ranges::upper_bound(torque.radius, range[1]) - torque.radius.begin();
  std::vector<double> radii(torque.radius.begin() + first, torque.radius.begin() + past);
  for (double& radius : radii) radius *= units ? units->au : 1;
  std::vector<Panel> panels;
  for (const auto& [field, name] : {std::pair{&wake.density, "ρ′/ρ"},
                                    {&wake.velocity_r, "v_r"},
                                    {&wake.velocity_theta, "v_θ"},
                                    {&wake.velocity_phi, "v′_φ"}}) {
    const bool physical = units && field != &wake.density;
    Field values(radii.size(), angles.size());
    std::vector<double> sizes;
    for (std::size_t i = 0; i < values.rows(); ++i) {
      for (std::size_t j = 0; j < values.columns(); ++j) {
        values(i, j) =
            (*field)(i + first, values.columns() - 1 - j) * (physical ? units->metres_per_second : 1);
        sizes.push_back(std::abs(values(i, j)));
      }
    }
    // The peak at the companion itself would leave the wake pale.
    const auto bright = sizes.begin() + static_cast<std::ptrdiff_t>(0.99 * static_cast<double>(sizes.size()));
    std::ranges::nth_element(sizes, bright);
    panels.push_back({.title = formula(std::string(name) + (physical ? " [m/s]" : "")),
                      .x = x,
                      .y = y,
                      .map = Map{.radius = radii,
                                 .theta = angles,
                                 .values = std::move(values),
                                 .colour = {.max = *bright > 0 ? *bright : 1},
                                 .diverging = true},
                      .equal_scales = x.min.has_value()});
  }
  return panels;
}

/// Where the orders that make the wake have not yet been absorbed.
std::array<double, 2> wake_range(const Torque& torque) {
  return torque.orders[std::min<std::size_t>(3, torque.orders.size() - 1)].unaltered_range;
}

Figure face_on_figure(const Torque& torque, double height) {
  constexpr int azimuths = 720;
  const auto units = physical_units(torque.setup.disc);
  const auto range = wake_range(torque);
  const double reach = range[1] * (units ? units->au : 1);
  // A map's angle is measured from its y axis, and so falls as φ rises.
  auto phi = Knots{-pi, pi, azimuths}.positions();
  const WakeFields wake = wake_at_height(torque, height, phi);
  for (double& angle : phi) angle += pi / 2;
  return {
      .name = height == 0 ? "wake-midplane" : "wake-surface",
      .title = height == 0 ? "The wake in the mid-plane" : fmt::format("The wake at z = {:.3g} H", height),
      .caption =
          "Seen from above. The companion is on the positive x axis, and the disc turns anticlockwise. In "
          "the mid-plane v_θ is 0 by symmetry.",
      .panels = wake_panels(torque, wake, range, phi, {units ? "x [au]" : "x", false, -reach, reach},
                            {units ? "y [au]" : "y", false, -reach, reach}),
      .columns = 2,
      .panel_shape = 0.85};
}

Figure cut_figure(const Torque& torque) {
  const bool au = physical_units(torque.setup.disc).has_value();
  std::vector<double> theta(torque.latitude.rbegin(), torque.latitude.rend());
  for (double& angle : theta) angle = pi / 2 - angle;
  return {.name = "wake-cut",
          .title = "A vertical cut through the wake",
          .caption = "In the plane that holds the star and the companion.",
          .panels = wake_panels(torque, wake_at_azimuth(torque, 0), wake_range(torque), theta,
                                {au ? "R [au]" : "R"}, {au ? "z [au]" : "z"}),
          .columns = 2};
}

void add_deposition(Page& page, const Torque& torque, const std::vector<SpiralWave>& waves) {
  page.section("Where the angular momentum goes");
  page.figure(profiles_figure(torque));
  if (waves.empty()) return;
  page.figure(deposition_figure(waves));
  PageTable table{
      .header = {"m", "Resonance", "Thin-disc torque over Γ₀", "Share of fe", "Shock", "Deposited at"}};
  const auto radius = [&](std::optional<double> value) {
    return shown(value, 3) + in_au(torque.setup.disc, value);
  };
  for (const SpiralWave& wave : waves) {
    table.rows.push_back({std::to_string(wave.resonance.order), radius(wave.resonance.radius),
                          shown(wave.resonance.torque / torque.unit, 3),
                          shown(wave.resonance.shares.front().fraction, 3),
                          radius(wave.shock ? std::optional(wave.shock->radius) : std::nullopt),
                          radius(wave.deposition_radius)});
  }
  page.table(table);
  page.paragraph(
      "A dash means that the wave goes further than it is followed. Each order is taken alone; together they "
      "shock sooner.");
}

}  // namespace

std::vector<TorquePart> torque_parts(const Torque& torque) {
  const Torques& sums = torque.torques;
  std::vector<TorquePart> parts{{"total", sums.total(), torque.total_error},
                                {"inner", sums.inner, torque.errors.inner},
                                {"outer", sums.outer, torque.errors.outer}};
  if (torque.setup.companion.growth_rate > 0) return parts;
  parts.push_back(
      {"Lindblad", sums.total() - sums.corotation, torque.total_error + torque.errors.corotation});
  parts.push_back({"corotation", sums.corotation, torque.errors.corotation});
  return parts;
}

std::string migration_sentence(const Torque& torque) {
  if (std::abs(torque.torques.total()) <= torque.total_error) return "The torque is within its error of 0.";
  const char* way = torque.torques.total() > 0 ? "inward" : "outward";
  if (!torque.migration_years) return fmt::format("The companion migrates {}.", way);
  return fmt::format(
      "The companion migrates {}, with a/|da/dt| = {:.3g} years for Σ = {:g} g/cm² at {:g} au.", way,
      *torque.migration_years, torque.setup.companion.surface_density, torque.setup.disc.reference_radius);
}

std::filesystem::path write_torque_report(const std::filesystem::path& folder, const Torque& torque,
                                          const std::vector<SpiralWave>& waves, double height,
                                          const Monitor& monitor) {
  const Case& setup = torque.setup;
  Page page(folder, setup.name,
            fmt::format("{} by q = {:g} at a = {:g}{}", describe_problem(setup), setup.companion.mass_ratio,
                        setup.companion.orbit_radius, in_au(setup.disc, setup.companion.orbit_radius)));
  page.verdict(Tone::plain,
               fmt::format("The torque on the companion is ({:.4g} ± {:.2g}) Γ₀",
                           -torque.torques.total() / torque.unit, torque.total_error / torque.unit),
               migration_sentence(torque));
  for (const std::string& warning : torque.warnings) page.notice(Tone::unsure, "Warning: " + warning + '.');

  page.section("The torque");
  PageTable table{.header = {"Part", "On the disc, in code units", "On the companion, over Γ₀"}};
  for (const auto& [name, value, error] : torque_parts(torque)) {
    table.rows.push_back({name, fmt::format("{:.4e} ± {:.1e}", value, error),
                          fmt::format("{:.4g} ± {:.2g}", (0 - value) / torque.unit, error / torque.unit)});
  }
  page.table(table);
  page.paragraph(fmt::format("Γ₀ = (q/h)² Σ a⁴ Ω² = {:.4e}. The sum is over {}. {}", torque.unit,
                             setup.companion.orders.empty()
                                 ? fmt::format("every m up to {}, of which {} were solved",
                                               torque.orders.back().order, torque.orders.size())
                                 : "the case's orders alone",
                             units_sentence(setup.disc)));
  if (setup.companion.growth_rate == 0)
    page.paragraph(
        "The corotation part is all that is deposited within a scale height of the orbit. With cooling or "
        "buoyancy that includes the thermal torque and the nearest buoyancy resonances.");
  page.figure(orders_figure(torque, waves));
  add_deposition(page, torque, waves);

  page.section("The wake");
  page.figure(face_on_figure(torque, 0));
  if (height > 0) page.figure(face_on_figure(torque, height));
  page.figure(cut_figure(torque));
  page.section("The case");
  page.listing("Every setting, as a case file", to_toml(setup));
  return page.write(monitor);
}

}  // namespace discwave
