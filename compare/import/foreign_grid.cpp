#include "compare/import/foreign_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "linear/disc/polar_zones.hpp"
#include "linear/io/errors.hpp"
#include "nonlinear/mesh/grid.hpp"

namespace discwave {
namespace {

using std::numbers::pi;
constexpr double midplane = pi / 2;

/// Shares of a zone. A wall is inferred from the centres next to it, which codes define in several ways.
constexpr double wall_tolerance = 0.3;
constexpr double same_place = 0.02;

/// Midway between the centres, and half a zone beyond the first and the last.
std::vector<double> faces_of(const std::vector<double>& centres) {
  std::vector<double> faces{1.5 * centres[0] - 0.5 * centres[1]};
  for (std::size_t i = 1; i < centres.size(); ++i) faces.push_back((centres[i - 1] + centres[i]) / 2);
  faces.push_back(2 * centres.back() - faces.back());
  return faces;
}

bool starts_at(const std::vector<double>& faces, double wall) {
  return std::abs(faces[0] - wall) < wall_tolerance * (faces[1] - faces[0]);
}

bool ends_at(const std::vector<double>& faces, double wall) {
  return std::abs(faces.back() - wall) < wall_tolerance * (faces.back() - faces[faces.size() - 2]);
}

bool same_axis(const std::vector<double>& first, const std::vector<double>& second) {
  // The precision of a float, in which some codes write their coordinates.
  return std::ranges::equal(first, second, [](double a, double b) { return std::abs(a - b) <= 2e-7 * a; });
}

}  // namespace

ForeignGrid::ForeignGrid(const Snapshot& snapshot, const std::filesystem::path& path, const Case& setup)
    : path_(path), setup_(setup), radius_(snapshot.radius), theta_(snapshot.theta) {
  fit_radius();
  const int side = fit_theta();
  try {
    setup_ = with_zones(setup, setup_.grid.radial_zones, setup_.grid.polar_zones);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: no case can have its grid: {}", path.string(), error.what()));
  }
  choose_spacing(side);
  find_sources(side);
  if (setup_.grid.radial_zones != setup.grid.radial_zones ||
      setup_.grid.polar_zones != setup.grid.polar_zones) {
    warnings_.push_back(fmt::format(
        "the snapshots' grid has {}×{} zones and the case's {}×{}; the result takes the snapshots'",
        setup_.grid.radial_zones, setup_.grid.polar_zones, setup.grid.radial_zones, setup.grid.polar_zones));
  }
}

void ForeignGrid::fit_radius() {
  std::vector<double> logarithms(radius_.size());
  std::ranges::transform(radius_, logarithms.begin(), [](double radius) { return std::log(radius); });
  const auto faces = faces_of(logarithms);
  const auto [inner, outer] = setup_.grid.radius;
  if (!starts_at(faces, std::log(inner)) || !ends_at(faces, std::log(outer))) {
    throw InputError(fmt::format(
        "{0}: the grid does not fit the case: it spans r = {1:.4g} to {2:.4g}, but {3} has grid.radius = "
        "[{4:g}, {5:g}]; "
        "if those are the code's walls, add --set 'grid.radius=[{1:.4g},{2:.4g}]'",
        path_.string(), std::exp(faces.front()), std::exp(faces.back()), setup_.source, inner, outer));
  }
  for (const double face : faces) radius_faces_.push_back(std::exp(face));
  radius_faces_.front() = inner;
  radius_faces_.back() = outer;
  setup_.grid.radial_zones = static_cast<int>(radius_.size());

  const double even = std::log(outer / inner) / static_cast<double>(radius_.size());
  for (std::size_t i = 0; i < radius_.size(); ++i) {
    if (std::abs((faces[i + 1] - faces[i]) / even - 1) < wall_tolerance) continue;
    warnings_.emplace_back(
        "the snapshots' grid is not even in ln r; the result keeps its radii, but the radius at which theory "
        "expects "
        "the grid to lose the wave is that of an even one");
    break;
  }
}

/// Returns the sign of θ − π/2 in a half wedge, and 0 for the full one.
int ForeignGrid::fit_theta() {
  auto faces = faces_of(theta_);
  const double half_angle = setup_.grid.scale_heights * setup_.disc.aspect_ratio;
  // Half a wedge may end at the mid-plane, or with a zone that straddles it.
  const double width = std::ranges::min(widths_along(theta_));
  const auto on_midplane = [&](double angle) { return std::abs(angle - midplane) < same_place * width; };
  const bool straddles = on_midplane(theta_.front()) || on_midplane(theta_.back());
  const bool upper = ends_at(faces, midplane) || on_midplane(theta_.back());
  const bool lower = starts_at(faces, midplane) || on_midplane(theta_.front());
  const double first = lower ? midplane : midplane - half_angle;
  const double last = upper ? midplane : midplane + half_angle;
  if ((!lower && !starts_at(faces, first)) || (!upper && !ends_at(faces, last)) || (lower && upper)) {
    throw InputError(
        fmt::format("{}: the grid does not fit the case: it spans θ − π/2 = {:.4g} to {:.4g}, but the wedge "
                    "of {} is ±{:.4g}, which "
                    "is grid.scale_heights = {:g} times disc.aspect_ratio = {:g}",
                    path_.string(), faces.front() - midplane, faces.back() - midplane, setup_.source,
                    half_angle, setup_.grid.scale_heights, setup_.disc.aspect_ratio));
  }
  const bool half = upper || lower;
  if (half && setup_.forcing.kind == ForcingKind::corrugation) {
    throw InputError(
        fmt::format("{}: the grid does not fit the case: it holds one side of the mid-plane, and a "
                    "corrugation needs both",
                    path_.string()));
  }
  faces.front() = first;
  faces.back() = last;
  for (std::size_t j = 0; j < theta_.size(); ++j) {
    solid_angle_.push_back((half ? 4 : 2) * pi * (std::cos(faces[j]) - std::cos(faces[j + 1])));
  }
  const int zones = static_cast<int>(theta_.size());
  setup_.grid.polar_zones = half ? 2 * zones - (straddles ? 1 : 0) : zones;
  return static_cast<int>(lower) - static_cast<int>(upper);
}

/// The result's zones are even or fitted, whichever the snapshots' are; if they are neither, as the case has
/// it.
void ForeignGrid::choose_spacing(int side) {
  const std::size_t first = side > 0 ? setup_.grid.polar_zones - theta_.size() : 0;
  const auto column_of = [&](std::size_t j) { return static_cast<int>(first + j); };
  double closest = same_place;
  for (const PolarSpacing spacing : {PolarSpacing::even, PolarSpacing::fitted}) {
    Case spaced = setup_;
    spaced.grid.polar_spacing = spacing;
    Grid grid = Grid::of(spaced);
    grid.mirror = side != 0;
    double offset = 0;
    for (std::size_t j = 0; j < theta_.size(); ++j) {
      offset = std::max(offset, std::abs(midplane - grid.latitude(column_of(j)) - theta_[j]) /
                                    grid.angle_step(column_of(j)));
    }
    if (offset >= closest) continue;
    closest = offset;
    setup_ = spaced;
    // The faces are then known, and need not be guessed from the centres.
    for (std::size_t j = 0; j < theta_.size(); ++j) solid_angle_[j] = grid.solid_angle(column_of(j));
  }
}

void ForeignGrid::find_sources(int side) {
  bool interpolated = false;
  for (const double target : Grid::of(setup_).angles()) {
    const bool mirrored = side * (target - midplane) < 0;
    const double angle = mirrored ? pi - target : target;
    const auto next = std::upper_bound(theta_.begin() + 1, theta_.end() - 1, angle);
    double weight = std::clamp((angle - *(next - 1)) / (*next - *(next - 1)), 0.0, 1.0);
    if (std::abs(weight - std::round(weight)) < same_place) {
      weight = std::round(weight);
    } else {
      interpolated = true;
    }
    sources_.push_back({static_cast<std::size_t>(next - theta_.begin() - 1), weight, mirrored});
  }
  if (interpolated) {
    warnings_.emplace_back(
        "the snapshots' grid is not even in θ, nor fitted as discwave's is; the flux is summed on it, and "
        "the maps are interpolated to the case's spacing");
  }
}

void ForeignGrid::require_same(const Snapshot& snapshot, const std::filesystem::path& path) const {
  if (same_axis(snapshot.radius, radius_) && same_axis(snapshot.theta, theta_)) return;
  throw InputError(fmt::format(
      "{}: its grid of {}×{} zones is not that of {} ({}×{}); give the snapshots of one run", path.string(),
      snapshot.radius.size(), snapshot.theta.size(), path_.string(), radius_.size(), theta_.size()));
}

std::vector<double> ForeignGrid::over_spheres(const Field& field) const {
  std::vector<double> sums(radius_.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (std::size_t j = 0; j < theta_.size(); ++j) sums[i] += field(i, j) * solid_angle_[j];
    sums[i] *= radius_[i] * radius_[i];
  }
  return sums;
}

double ForeignGrid::over_volume(const Field& field) const {
  const auto shells = over_spheres(field);
  double sum = 0;
  for (std::size_t i = 0; i < shells.size(); ++i) {
    sum += shells[i] * (std::pow(radius_faces_[i + 1], 3) - std::pow(radius_faces_[i], 3)) /
           (3 * radius_[i] * radius_[i]);
  }
  return sum;
}

}  // namespace discwave
