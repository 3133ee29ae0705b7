// What the solver is asked to solve, and the tables that its kernels read.
#pragma once

#include <functional>
#include <limits>
#include <vector>

#include "linear/case/case.hpp"
#include "nonlinear/mesh/grid.hpp"
#include "nonlinear/mesh/row_array.hpp"
#include "nonlinear/mesh/walls.hpp"

namespace discwave {

/// An ideal gas on a grid, with what drives and damps it. Gravity is whatever holds a chosen state at rest:
/// see `Solver::hold_at_rest`.
struct Model {
  Grid grid;
  double gamma = 5.0 / 3;
  SchemeSettings scheme;
  ForcingSettings forcing{
      .kind = ForcingKind::none, .frequency = 1, .amplitude = 0};  ///< given by its amplitude
  /// The rate of the damping layers, averaged between two radii.
  std::function<double(double inner, double outer)> damping = [](double, double) { return 0.0; };
  /// The rate of the sponge over R^(−3/2), by latitude.
  std::function<double(double latitude)> sponge = [](double) { return 0.0; };
  /// If set, the same by spherical radius and latitude, in place of `sponge`.
  std::function<double(double radius, double latitude)> local_sponge;
  /// β = Ω_K t_c, on which ε relaxes to its value in the gas at rest.
  double cooling_time = std::numeric_limits<double>::infinity();
  /// By spherical radius, the density at which an emptying zone is held; its velocity and ε are kept.
  std::function<double(double radius)> density_floor = [](double) { return 0.0; };
};

/// The quantities that the solver keeps, by their index in a RowArray.
enum Quantity : int {
  density,         ///< ρ, at zone centres
  heat,            ///< internal energy per unit mass, at zone centres
  spin,            ///< ℓ = R v_φ, at zone centres
  radial_speed,    ///< v_r, on each zone's inner r-face
  polar_momentum,  ///< r v_θ, on each zone's first θ-face
  quantity_count
};

/// What the kernels need of one radius: a zone centre, or a face.
struct RadialPoint {
  double radius;
  double spacing;  ///< between the two neighbours of the other kind
  double inverse_radius;
  double inverse_spacing;
  double damping;  ///< rate of the damping layers
  double keplerian;
  double forcing;  ///< A₀ r⁻²
};

struct RowGeometry {
  RadialPoint face;  ///< the inner one
  RadialPoint centre;
  double volume;  ///< per unit solid angle
  double inverse_volume;
  double polar_area;  ///< ∫ r dr over r ∫ r² dr: turns the divergence in θ of r v_θ into that of the velocity
  double inner_polar_area;  ///< that of the row inside, over this one's
  /// By column, the rate of the sponge over r^(−3/2).
  struct {
    const double* centre;
    const double* polar_face;
    const double* radial_face;
  } sponge;
  double density_floor = 0;
};

/// The functions of θ alone, by their index in a RowArray.
enum PolarTable : int {
  inverse_band,        ///< 1 / ∫ sin θ dθ over the zone
  centre_centrifugal,  ///< 4 / sin² θ
  cotangent,
  centre_sponge,  ///< rate of the sponge over r^(−3/2)
  inside,         ///< all bits set in the computed columns, and none in the padding
  face_sine,
  face_cotangent,
  face_centrifugal,  ///< cos θ / sin³ θ
  face_sponge,
  face_forcing,    ///< the θ-factor of a_θ
  centre_cooling,  ///< 1/t_c over r^(−3/2)
  // The kernels are written for zones of the mean Δθ, and these put them right for fitted zones.
  centre_fineness,  ///< the mean Δθ over the zone's
  face_fineness,    ///< the mean Δθ over the distance between the two zones' centres
  centre_breadth,   ///< 1 / centre_fineness
  face_band,        ///< sin θ / face_fineness
  sine_per_band,    ///< the mean sin θ of the zone's two faces, over ∫ sin θ dθ
  half_cotangent,   ///< half the rise of sin θ across the zone, over the same
  sound_weight,     ///< the square of: the shorter side of a zone of the mean Δθ, over that of this zone
  polar_table_count
};

/// A Model, tabulated.
struct Tables {
  explicit Tables(const Model& model);

  [[nodiscard]] const double* operator[](PolarTable table) const { return polar(0, table); }

  double gamma;
  double heat_per_pressure;  ///< 1/(γ − 1)
  SchemeSettings scheme;
  int columns;
  double angle_step;  ///< the mean Δθ
  double inverse_angle_step;
  double mean_sine_per_band;  ///< `sine_per_band` of a zone of the mean Δθ
  double radial_forcing;      ///< the θ-factor of a_r, which is the same in every column
  bool cools;
  bool fitted;  ///< whether the zones differ in Δθ
  bool drags;   ///< whether a uniform drag or a sponge acts anywhere
  Walls walls;
  std::vector<RowGeometry> rows;
  RowArray polar;

 private:
  void tabulate_spacing(const Grid& grid);
  void tabulate_sponge(const Model& model);

  RowArray local_sponge_;  ///< empty unless the model has one
};

}  // namespace discwave
