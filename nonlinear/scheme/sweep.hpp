// One time step of the ZEUS scheme (Stone & Norman 1992, ApJS 80, 753) over a slab of rows, in one pass over
// memory.
//
// Each row goes through: artificial viscosity; the kick by pressure, rotation, gravity, forcing and drag;
// compressional heating; transport in θ; transport in r. A stage needs the one before it in a few
// neighbouring rows only, so the stages follow each other outward through small rings of rows that stay in
// the cache, and the new row overwrites the old. The velocities stand half a step behind the rest, as in any
// leapfrog.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "nonlinear/scheme/row.hpp"

namespace discwave {

/// The new value of a row depends on this many old rows inside it and outside it.
inline constexpr int reach_inward = 4;
inline constexpr int reach_outward = 4;

/// One row at the start of a step, with its velocities before and after the kick.
struct RowView {
  int row;
  const double* density;
  const double* heat;
  struct Velocities {
    const double* inner;  ///< v_r on the inner face
    const double* outer;
    const double* polar_momentum;
  } before, after;
  double share_after;        ///< the weight of `after` that centres the inner and polar velocities in time
  double outer_share_after;  ///< the same for the outer face
};

/// Sees each row once, from whichever thread computes it.
class RowObserver {
 public:
  virtual ~RowObserver() = default;
  virtual void observe(const RowView& view) = 0;
};

/// What crosses an r-face, by index in a RowArray: the fluxes per unit solid angle.
enum Crossing : int { mass_flux, crossing_heat, crossing_spin, crossing_polar, crossing_count };

/// In a gas that cools, the balance holds ε₀ under this index, after its two forces.
inline constexpr int rest_heat = 2;

/// The memory of one thread.
struct Workspace {
  explicit Workspace(int columns);

  Rings rings;
  RowArray inner_halo;  ///< the old rows beside the slab, which other threads overwrite meanwhile
  RowArray outer_halo;
};

/// A step of the rows [0, active). The rows beyond are in the middle of longer steps of their own.
struct Step {
  const Tables* tables;
  RowArray* state;
  RowArray* balance;  ///< by `find_balance`, in the disc at rest
  int active;
  std::span<const double> length;    ///< of each row's step; a row's inner face steps with it
  std::span<const double> previous;  ///< the length of each row's step before
  std::span<const int> depth;        ///< rows of equal depth form a band
  double forcing;                    ///< the forcing's factor of time
  /// By depth, what crosses the inner face of that band during its step. The shorter steps inside draw on it,
  /// so both sides of the face book the same flux.
  RowArray* band_flux;
  std::span<double>
      rate_squared;  ///< out: (Courant number / longest step)² of each row; ∞ if the row has failed
  RowObserver* observer = nullptr;
  RowArray* heating = nullptr;  ///< if given, viscous heat per unit volume is added to it
};

/// Copies the rows that `sweep` will need from beside `rows`. Every thread does so before any sweeps.
void copy_halos(const Step& step, RowRange rows, Workspace& workspace);

/// Advances `rows`. The result does not depend on how the active rows are split.
void sweep(const Step& step, RowRange rows, Workspace& workspace);

/// Where a sweep stands that is made in several parts. It starts as `{}`.
struct SweepPlace {
  int lead = -1;  ///< the row that enters the first stage next
  std::array<Row, Rings::period> rows{};
};

/// As `sweep`, but stops once the rows inside `until` are finished. Those, but for the last, are then free to
/// take further steps. The workspace belongs to this sweep until all of it is made.
void sweep_until(const Step& step, RowRange rows, Workspace& workspace, SweepPlace& place, int until);

/// How far one row's velocities are kicked.
struct Kick {
  double interval;
  double forcing;  ///< the forcing's factor of time
};

/// Finds the pressure and centrifugal forces on the faces of one row of `state`, which it only reads.
void find_balance(const Tables& tables, RowArray& state, int row, Directions balance, Workspace& workspace);

/// The kick alone: finds one row's new v_r and r v_θ, and only reads `state`.
void kick_row(const Tables& tables, RowArray& state, int row, Directions balance, const Kick& kick,
              Directions kicked, Workspace& workspace);

}  // namespace discwave
