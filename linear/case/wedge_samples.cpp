#include "linear/case/wedge_samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "linear/case/physical_units.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/units.hpp"

namespace discwave {
namespace {

using Line = DiscSamples::Line;

/// The fit takes in this much more than the wedge, so that its ends, where it is least sure, lie outside.
constexpr double margin = 1.15;
constexpr double steepest_latitude = 1.4;
constexpr std::size_t fewest_points = 4;

/// A table of cell centres holds for half a step beyond them.
std::array<double, 2> radial_reach(const std::vector<Line>& lines) {
  const auto beyond = [](const Line& end, const Line& next) {
    return end.radius * std::sqrt(end.radius / next.radius);
  };
  return {beyond(lines[0], lines[1]), beyond(lines.back(), lines[lines.size() - 2])};
}

double vertical_reach(const Line& line) {
  const double top = std::atan(line.points.back().slope);
  const auto below = std::ranges::lower_bound(line.points, line.points.back().slope * (1 - 1e-4), {},
                                              &DiscSamples::Point::slope);
  const double step = below == line.points.begin() ? 0 : top - std::atan(std::prev(below)->slope);
  return std::tan(std::min(top + step / 2, steepest_latitude));
}

class Cutter {
 public:
  Cutter(Case& setup, const DiscSamples& samples) : setup_(setup), samples_(samples) {
    if (samples.lines.size() < fewest_points) fail("a table of a whole disc needs four radii or more");
    take_reference_radius(setup.disc);
  }

  [[nodiscard]] WedgeSamples cut() const {
    WedgeSamples table{.spherical = samples_.spherical};
    const auto [inner, outer] = setup_.grid.radius;
    const auto reach = radial_reach(samples_.lines);
    // The wedge's corner is looked at once its height is known.
    if (inner * scale_ < reach[0] || outer * scale_ > reach[1]) refuse_radii(1);

    const auto nearest = std::ranges::min_element(
        samples_.lines, {}, [&](const Line& line) { return std::abs(std::log(line.radius / scale_)); });
    table.aspect_ratio = aspect_ratio_of(in_code_units(*nearest, 0));
    if (!(table.aspect_ratio > 1e-4 && table.aspect_ratio < 1)) {
      fail(fmt::format(
          "{:g} K at {:.4g} au gives H/R = {:.3g}; check the units, disc.star_mass and disc.molecular_weight",
          nearest->points.front().temperature, setup_.disc.reference_radius, table.aspect_ratio));
    }
    const bool automatic = setup_.derived.contains("grid.scale_heights");
    const double wall = automatic ? automatic_wall : setup_.grid.scale_heights;
    const double wanted = std::min(wall * table.aspect_ratio, automatic ? 1 : steepest_latitude);
    const double covered = covered_slope(wanted);
    const double latitude = automatic ? std::min(wanted, std::atan(covered)) : wanted;
    if (!samples_.spherical && inner * std::cos(latitude) * scale_ < reach[0])
      refuse_radii(std::cos(latitude));

    table.range = {inner * std::cos(std::min(1.05 * latitude, steepest_latitude)), outer};
    const auto lines =
        lines_between(samples_.spherical ? table.range[0] : table.range[0] / margin, outer * margin);
    double greatest_aspect_ratio = table.least_aspect_ratio = table.aspect_ratio;
    for (const Line& line : lines_between(inner, outer)) {
      const double aspect_ratio = aspect_ratio_of(in_code_units(line, 0));
      table.least_aspect_ratio = std::min(table.least_aspect_ratio, aspect_ratio);
      greatest_aspect_ratio = std::max(greatest_aspect_ratio, aspect_ratio);
    }
    // The local modes have their wall at the same z/H everywhere, which in a flared disc is above the
    // wedge's.
    table.top = std::min(covered, std::max(std::tan(std::min(1.05 * wanted, steepest_latitude)),
                                           wall * greatest_aspect_ratio));
    for (const Line& line : lines)
      table.lines.push_back(checked(in_code_units(line, 1.3 * table.top), table.top));
    take_densities(table);
    return table;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(samples_.source + ": " + cause); }

  [[nodiscard]] double au(double radius) const { return radius * samples_.unit / astronomical_unit; }

  void take_reference_radius(DiscSettings& disc) {
    const auto [from, to] = radial_reach(samples_.lines);
    const double stated = disc.stated_reference_radius = disc.reference_radius;
    // A table in centimetres is out of the range of any radius that is meant in au.
    scale_ = stated >= from && stated <= to ? stated : stated / au(1);
    if (scale_ < from || scale_ > to) {
      fail(
          fmt::format("give disc.reference_radius, the radius that becomes r = 1, within the table's {:.4g} "
                      "to {:.4g} au{}",
                      au(from), au(to), stated > 0 ? fmt::format("; it is {:g}", stated) : ""));
    }
    disc.reference_radius = au(scale_);
    kelvin_ = physical_units(disc).value_or(PhysicalUnits{}).kelvin;
  }

  [[noreturn]] void refuse_radii(double cosine) const {
    const auto [from, to] = radial_reach(samples_.lines);
    fail(fmt::format(
        "the table covers {:.4g} to {:.4g} au, and so not the wedge of grid.radius = [{}, {}], which is in "
        "units of "
        "disc.reference_radius; keep that within [{:.3g}, {:.3g}]{}",
        au(from), au(to), setup_.grid.radius[0], setup_.grid.radius[1], 1.005 * from / scale_ / cosine,
        to / scale_ / 1.005, cosine < 1 ? ", since the wedge's upper corner lies at a smaller R" : ""));
  }

  /// With the nearest line on either side, and never fewer than `fewest_points`.
  [[nodiscard]] std::span<const Line> lines_between(double inner, double outer) const {
    const auto& lines = samples_.lines;
    auto first = std::ranges::upper_bound(lines, inner * scale_, {}, &Line::radius);
    auto past = std::ranges::lower_bound(lines, outer * scale_, {}, &Line::radius);
    do {
      if (first != lines.begin()) --first;
      if (past != lines.end()) ++past;
    } while (past - first < std::ptrdiff_t{fewest_points});
    return {first, past};
  }

  /// The greatest z/R to which the table fills a wedge.
  [[nodiscard]] double covered_slope(double latitude) const {
    const auto [inner, outer] = setup_.grid.radius;
    double covered = std::tan(steepest_latitude);
    for (const Line& line : lines_between(samples_.spherical ? inner : inner * std::cos(latitude), outer)) {
      const double reach = vertical_reach(line);
      // A vertical line leaves the wedge through its outer wall, and need go no higher.
      if (samples_.spherical || line.radius * std::hypot(1, reach) < outer * scale_)
        covered = std::min(covered, reach);
    }
    return covered;
  }

  /// The points up to the first above `top`.
  [[nodiscard]] Line in_code_units(const Line& line, double top) const {
    Line scaled{line.radius / scale_};
    for (const auto& point : line.points) {
      scaled.points.push_back({point.slope, point.temperature / kelvin_, point.density});
      if (point.slope >= top && scaled.points.size() >= fewest_points) break;
    }
    return scaled;
  }

  static double aspect_ratio_of(const Line& line) {
    return std::sqrt(std::max(line.radius * line.points.front().temperature, 0.0));
  }

  /// Codes write 0 for cells without gas or photons. Those above `top` are dropped.
  [[nodiscard]] Line checked(Line line, double top) const {
    const double radius = au(line.radius * scale_);
    std::erase_if(line.points,
                  [&](const auto& point) { return point.temperature <= 0 && point.slope > top; });
    for (const auto& point : line.points) {
      if (point.temperature > 0) continue;
      fail(
          fmt::format("the temperature is {:g} K at {:.4g} au and z/R = {:.3g}; mend it, or keep grid.radius "
                      "and grid.scale_heights clear of it",
                      point.temperature * kelvin_, radius, point.slope));
    }
    if (line.points.size() < 3 || line.points.back().slope == line.points.front().slope)
      fail(fmt::format("at {:.4g} au the table has fewer than three heights", radius));
    if (line.points.front().slope > aspect_ratio_of(line)) {
      fail(
          fmt::format("at {:.4g} au the table comes no nearer to the mid-plane than z/R = {:.3g}, which is "
                      "above one scale height",
                      radius, line.points.front().slope));
    }
    return line;
  }

  void take_densities(WedgeSamples& table) const {
    const auto has_one = [](const Line& line) { return line.points.front().density > 0; };
    table.has_density = std::ranges::any_of(table.lines, has_one);
    if (const auto gap = std::ranges::find_if_not(table.lines, has_one);
        table.has_density && gap != table.lines.end()) {
      fail(
          fmt::format("the mid-plane density at {:.4g} au is not positive; narrow grid.radius, or set "
                      "disc.density_column = \"none\"",
                      au(gap->radius * scale_)));
    }
    table.density_is_midplane = std::ranges::all_of(table.lines, [](const Line& line) {
      return line.points.back().density == line.points.front().density;
    });
  }

  const Case& setup_;
  const DiscSamples& samples_;
  double scale_ = 1;   ///< the reference radius in the table's unit
  double kelvin_ = 1;  ///< p/ρ = 1
};

}  // namespace

double WedgeSamples::cylindrical(const DiscSamples::Line& line, double slope) const {
  return spherical ? line.radius / std::hypot(1, slope) : line.radius;
}

WedgeSamples wedge_samples(Case& setup, const DiscSamples& samples) { return Cutter(setup, samples).cut(); }

}  // namespace discwave
