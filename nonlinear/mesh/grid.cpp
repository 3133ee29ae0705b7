#include "nonlinear/mesh/grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "linear/disc/polar_zones.hpp"

namespace discwave {

using std::numbers::pi;

Grid Grid::of(const Case& setup) {
  return {.rows = setup.grid.radial_zones,
          .polar_zones = setup.grid.polar_zones,
          .inner_radius = setup.grid.radius[0],
          .outer_radius = setup.grid.radius[1],
          .half_angle = setup.grid.scale_heights * setup.disc.aspect_ratio,
          .mirror = setup.grid.mirror,
          .fitted_faces =
              setup.grid.polar_spacing == PolarSpacing::fitted ? polar_faces(setup) : std::vector<double>()};
}

double Grid::face(int row) const {
  return inner_radius * std::pow(outer_radius / inner_radius, static_cast<double>(row) / rows);
}

double Grid::radius(int row) const { return std::sqrt(face(row) * face(row + 1)); }

double Grid::volume(int row) const {
  const double inner = face(row);
  const double outer = face(row + 1);
  return (outer - inner) * (inner * inner + inner * outer + outer * outer) / 3;
}

double Grid::angle_step(int column) const {
  return fitted_faces.empty() ? angle_step() : face_latitude(column) - face_latitude(column + 1);
}

double Grid::latitude(int column) const {
  if (fitted_faces.empty()) return (0.5 * (polar_zones - 1) - column) * angle_step();
  return (face_latitude(column) + face_latitude(column + 1)) / 2;
}

double Grid::face_latitude(int column) const {
  return fitted_faces.empty() ? (0.5 * polar_zones - column) * angle_step() : fitted_faces.at(column);
}

double Grid::band(int column) const {
  return 2 * std::cos(latitude(column)) * std::sin(angle_step(column) / 2);
}

double Grid::solid_angle(int column) const {
  const bool has_image = mirror && 2 * column + 1 != polar_zones;
  return (has_image ? 4 : 2) * pi * band(column);
}

std::vector<double> Grid::radii() const {
  std::vector<double> values(rows);
  for (int row = 0; row < rows; ++row) values[row] = radius(row);
  return values;
}

std::vector<double> Grid::angles() const {
  std::vector<double> values(polar_zones);
  for (int column = 0; column < polar_zones; ++column) values[column] = pi / 2 - latitude(column);
  return values;
}

std::vector<RowRange> split_rows(const std::vector<double>& cost, int parts, int least) {
  const int rows = static_cast<int>(cost.size());
  double left = std::accumulate(cost.begin(), cost.end(), 0.0);
  std::vector<RowRange> slabs;
  int row = 0;
  for (int remaining = parts; remaining > 1; --remaining) {
    const int begin = row;
    const double goal = left - left / remaining;
    while (row < rows - (remaining - 1) * least && (row < begin + least || left - cost[row] / 2 > goal)) {
      left -= cost[row++];
    }
    slabs.push_back({begin, row});
  }
  slabs.push_back({row, rows});
  return slabs;
}

std::vector<RowRange> rebalanced(const std::vector<RowRange>& slabs, const std::vector<double>& cost,
                                 const std::vector<double>& seconds, int least) {
  if (!(std::ranges::min(seconds) > 0)) return slabs;
  std::vector<double> before(cost.size() + 1);  // the cost of all rows inside each face
  std::partial_sum(cost.begin(), cost.end(), before.begin() + 1);
  const auto cost_of = [&](RowRange slab) { return before[slab.end] - before[slab.begin]; };
  std::vector<double> pace(slabs.size());
  for (std::size_t i = 0; i < slabs.size(); ++i) pace[i] = cost_of(slabs[i]) / seconds[i];
  const double common_time = before.back() / std::accumulate(pace.begin(), pace.end(), 0.0);
  if (std::ranges::max(seconds) < 1.02 * common_time) return slabs;

  std::vector<RowRange> moved = slabs;
  double goal = 0;
  for (std::size_t i = 0; i + 1 < slabs.size(); ++i) {
    goal += pace[i] * common_time;
    int edge = slabs[i].end;
    const int lowest = edge - (slabs[i].size() - least) / 2;
    const int highest = edge + (slabs[i + 1].size() - least) / 2;
    while (edge > lowest && before[edge] - cost[edge - 1] / 2 > goal) --edge;
    while (edge < highest && before[edge] + cost[edge] / 2 < goal) ++edge;
    moved[i].end = moved[i + 1].begin = edge;
  }
  return moved;
}

}  // namespace discwave
