#pragma once

#include <vector>

#include "linear/case/case.hpp"

namespace discwave {

/// The staggered (r, θ) grid: even in ln r, even or fitted in θ, and symmetric about the mid-plane. A row is
/// all the zones at one radius. Zone i lies between faces i and i + 1, in either direction, and θ rises with
/// the column index.
struct Grid {
  int rows = 0;
  int polar_zones = 0;  ///< across the full wedge
  double inner_radius = 0;
  double outer_radius = 0;
  double half_angle = 0;
  bool mirror = false;               ///< only the columns from the upper wall to the mid-plane are computed
  std::vector<double> fitted_faces;  ///< their latitudes, as `polar_faces` gives them; empty for even zones

  [[nodiscard]] static Grid of(const Case& setup);

  /// How many columns are computed. With a mirror and an odd count, the last straddles the mid-plane.
  [[nodiscard]] int columns() const { return mirror ? (polar_zones + 1) / 2 : polar_zones; }

  [[nodiscard]] double face(int row) const;
  /// The geometric mean of a row's faces.
  [[nodiscard]] double radius(int row) const;
  [[nodiscard]] double width(int row) const { return face(row + 1) - face(row); }
  /// The volume of a row per unit solid angle.
  [[nodiscard]] double volume(int row) const;

  /// The mean Δθ.
  [[nodiscard]] double angle_step() const { return 2 * half_angle / polar_zones; }
  /// Δθ of one column.
  [[nodiscard]] double angle_step(int column) const;
  /// π/2 − θ.
  [[nodiscard]] double latitude(int column) const;
  [[nodiscard]] double face_latitude(int column) const;
  /// ∫ sin θ dθ over a column.
  [[nodiscard]] double band(int column) const;
  /// The solid angle that a computed column stands for, its mirror image included.
  [[nodiscard]] double solid_angle(int column) const;

  [[nodiscard]] std::vector<double> radii() const;
  /// θ at the zone centres of the full wedge.
  [[nodiscard]] std::vector<double> angles() const;
};

/// The rows from `begin` up to, but without, `end`.
struct RowRange {
  int begin = 0;
  int end = 0;

  [[nodiscard]] int size() const { return end > begin ? end - begin : 0; }
  [[nodiscard]] bool holds(int row) const { return row >= begin && row < end; }
  [[nodiscard]] bool operator==(const RowRange&) const = default;
};

/// Splits rows of these costs into `parts` slabs of about equal cost, each of `least` rows or more.
[[nodiscard]] std::vector<RowRange> split_rows(const std::vector<double>& cost, int parts, int least);

/// Moves the edges of slabs that took these `seconds`, so that all would take equally long at the pace that
/// each has shown. Each keeps `least` of its own rows or more. They stay as they are if that would gain under
/// 2%.
[[nodiscard]] std::vector<RowRange> rebalanced(const std::vector<RowRange>& slabs,
                                               const std::vector<double>& cost,
                                               const std::vector<double>& seconds, int least);

}  // namespace discwave
