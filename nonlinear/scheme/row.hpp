// One row of zones on its way through a step: where each stage finds its input and leaves its result.
#pragma once

#include <array>

#include "nonlinear/scheme/model.hpp"

namespace discwave {

/// The lines of one row's quantities.
struct Gas {
  double* density;
  double* heat;
  double* spin;
  double* radial_speed;
  double* polar_momentum;
};

inline Gas gas_of(RowArray& array, int row) {
  return {array(row, density), array(row, heat), array(row, spin), array(row, radial_speed),
          array(row, polar_momentum)};
}

/// A line for each of the two directions.
struct Directions {
  double* radial;
  double* polar;
};

inline Directions directions_of(RowArray& array, int row) { return {array(row, 0), array(row, 1)}; }

/// The fluxes through a line of faces. The volume around a velocity is two half zones, so its fluxes and its
/// mass are sums over two zones, and the halves cancel.
struct Fluxes {
  double* mass;
  double* heat;
  double* spin;
  double* cross;  ///< of the velocity component that lies along the faces
};

/// The kernels take rows by value, so that their pointers stay in registers across the stores.
struct Row {
  const RowGeometry* geometry;
  double step;
  Gas old;             ///< at the start of the step
  Directions balance;  ///< the forces on its faces that gravity cancels

  Directions pressure;  ///< (p + q)/(γ − 1), with the viscous pressure q of each direction
  Directions hoop;      ///< tensor viscosity only: 2 Q_rr − Q_θθ − Q_φφ, and Q_θθ − Q_φφ
  double* polar_sum;    ///< of the old r v_θ on each zone's two faces

  Gas sourced;  ///< after the source step, which leaves ρ and ℓ where they are
  Fluxes polar_fluxes;
  Gas moved;             ///< after transport in θ, which overwrites ε and v_r
  Fluxes radial_fluxes;  ///< through the inner face
  Directions midway;     ///< the flux of each velocity component along itself, at zone centres
  Directions mass_gain;  ///< the net inflow of mass in each direction
  Gas result;

  /// Makes this a row of `state`.
  void start_from(RowArray& state, int row) {
    old = gas_of(state, row);
    sourced.density = state(row, density);
    sourced.spin = state(row, spin);
  }
};

/// Working lines for the last few rows of a sweep. Each kind of line has a ring that is just long enough for
/// the stages that read it, so all stay in the cache.
class Rings {
 public:
  /// Rows this far apart get the same lines.
  static constexpr int period = 8;

  explicit Rings(int columns);

  /// A row's working lines. Its `result` is one too, for a row that another sweep owns.
  [[nodiscard]] const Row& lines_of(int row) const { return rows_[row & (period - 1)]; }

 private:
  RowArray lines_;
  std::array<Row, period> rows_{};
};

}  // namespace discwave
