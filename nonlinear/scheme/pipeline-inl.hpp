// The order of the stages of one step, and the rings of rows that carry each stage's results to the next.
#if defined(DISCWAVE_PIPELINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_PIPELINE_INL
#undef DISCWAVE_PIPELINE_INL
#else
#define DISCWAVE_PIPELINE_INL
#endif

#include <algorithm>
#include <limits>

#include "nonlinear/scheme/source-inl.hpp"
#include "nonlinear/scheme/transport-inl.hpp"
#include "nonlinear/scheme/viscosity-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// One line for each of the last few rows.
struct Ring {
  int first;
  int rows;  ///< a power of two

  [[nodiscard]] constexpr Ring then(int next_rows) const { return {first + rows, next_rows}; }
};

/// The places of the rings in a workspace.
struct Rings {
  static constexpr Ring kicked_radial{0, 2};
  static constexpr Ring kicked_polar = kicked_radial.then(2);
  static constexpr Ring radial_mobility = kicked_polar.then(2);
  static constexpr Ring polar_mobility = radial_mobility.then(2);
  static constexpr Ring radial_stress = polar_mobility.then(2);
  static constexpr Ring heated = radial_stress.then(2);
  static constexpr Ring pushed_radial = heated.then(4);
  static constexpr Ring pushed_polar = pushed_radial.then(4);
  static constexpr Ring polar_flux = pushed_polar.then(2);
  static constexpr Ring moved_density = polar_flux.then(4);
  static constexpr Ring moved_heat = moved_density.then(4);
  static constexpr Ring moved_spin = moved_heat.then(4);
  static constexpr Ring moved_radial = moved_spin.then(4);
  static constexpr Ring moved_polar = moved_radial.then(4);
  static constexpr Ring face_mass = moved_polar.then(2);
  static constexpr Ring face_heat = face_mass.then(2);
  static constexpr Ring face_spin = face_heat.then(2);
  static constexpr Ring face_polar = face_spin.then(2);
  static constexpr Ring midway_mass = face_polar.then(1);
  static constexpr Ring midway_speed = midway_mass.then(1);
  static constexpr Ring scratch = midway_speed.then(4);  ///< indexed freely, and dead between stages
  static constexpr Ring halo_density = scratch.then(1);
  static constexpr Ring radial_hoop = halo_density.then(2);
  static constexpr int total = radial_hoop.then(0).first;
};

/// Kicks both velocities of a row. The inner wall stays at rest.
HWY_INLINE void kick_faces(const Tables& tables, int row, const Kick& kick, Gas inner, Gas gas,
                           const RowArray& balance, Faces velocity, Faces mobility) {
  kick_radial(tables, tables.rows[row].face, kick, inner, gas, balance(row, 0), velocity.radial,
              mobility.radial);
  kick_polar(tables, tables.rows[row].centre, kick, gas, balance(row, 1), velocity.polar, mobility.polar);
  if (row == 0) std::fill_n(velocity.radial, tables.columns, 0.0);
}

/// Near the slab's ends the early stages also run on rows beside it, exactly as their owner runs them.
class Pipeline {
 public:
  Pipeline(const Step& step, RowRange rows, Workspace& workspace)
      : step_(step),
        tables_(*step.tables),
        rows_(rows),
        workspace_(workspace),
        rings_(workspace.rings(0)),
        ring_stride_(workspace.rings(1) - rings_) {}

  void run() {
    const auto from = [&](int halo) { return std::max(rows_.begin - halo, 0); };
    const RowRange sourced{from(4), step_.active};
    const RowRange moved{from(3), step_.active};
    const RowRange crossed{from(1), std::min(rows_.end + 1, at_wall() ? step_.active + 1 : step_.active)};
    for (int lead = sourced.begin; lead < rows_.end + reach_outward; ++lead) {
      upcoming_ = std::min(lead + 1, rows_.end - 1);
      if (sourced.holds(lead)) kick(lead);
      if (sourced.holds(lead - 1)) apply_viscosity(lead - 1);
      if (moved.holds(lead - 2)) compress_and_move_polar(lead - 2);
      if (crossed.holds(lead - 3)) cross_face(lead - 3);
      if (lead - 4 >= crossed.begin) move_radially(lead - 4);
    }
  }

 private:
  [[nodiscard]] bool at_wall() const { return step_.active + 1 == static_cast<int>(tables_.rows.size()); }
  [[nodiscard]] bool begins_band(int row) const {
    return row > 0 && step_.depth[row] != step_.depth[row - 1];
  }
  static int inside_of(int row) { return std::max(row - 1, 0); }

  [[nodiscard]] double* line(Ring ring, int row) const {
    return rings_ + (ring.first + (row & (ring.rows - 1))) * ring_stride_;
  }

  [[nodiscard]] Gas old(int row) const {
    if (rows_.holds(row)) return gas_of(*step_.state, row);
    return gas_of(row < rows_.begin ? workspace_.inner_halo : workspace_.outer_halo, row);
  }

  /// v_r at some stage. The face that ends the active rows keeps its velocity: a wall's, or that of a longer
  /// step.
  [[nodiscard]] const double* speed(Ring stage, int face) const {
    return face >= step_.active ? old(step_.active).radial_speed : line(stage, std::max(face, 0));
  }

  /// A row after transport in θ. Beyond a wall stands the mirror image of the row before it.
  [[nodiscard]] Gas moved(int row) const {
    if (row >= step_.active && !at_wall()) return old(step_.active);
    row = std::clamp(row, 0, step_.active - 1);
    return {line(Rings::moved_density, row), line(Rings::moved_heat, row), line(Rings::moved_spin, row),
            line(Rings::moved_radial, row), line(Rings::moved_polar, row)};
  }

  [[nodiscard]] Fluxes kept_fluxes(int face) const {
    RowArray& kept = *step_.band_flux;
    const int depth = step_.depth[face];
    return {kept(depth, mass_flux), kept(depth, crossing_heat), kept(depth, crossing_spin),
            kept(depth, crossing_polar)};
  }

  [[nodiscard]] Fluxes fluxes(int face) const {
    if (face == step_.active && !at_wall()) return kept_fluxes(face);
    return {line(Rings::face_mass, face), line(Rings::face_heat, face), line(Rings::face_spin, face),
            line(Rings::face_polar, face)};
  }

  [[nodiscard]] Stresses stresses(int row) const {
    return {line(Rings::radial_stress, row), line(Rings::scratch, 0), line(Rings::radial_hoop, row),
            line(Rings::scratch, 1), line(Rings::heated, row)};
  }

  /// A kick spans half of the step before and half of this one, so a change of step costs no accuracy.
  void kick(int row) {
    const Kick kick{
        .interval = (step_.previous[row] + step_.length[row]) / 2, .forcing = step_.forcing, .damped = true};
    kick_faces(tables_, row, kick, old(inside_of(row)), old(row), *step_.balance,
               {line(Rings::kicked_radial, row), line(Rings::kicked_polar, row)},
               {line(Rings::radial_mobility, row), line(Rings::polar_mobility, row)});
    if (begins_band(row)) {
      correct_band_edge(tables_, row, step_.length[row], step_.length[row - 1], old(row - 1),
                        old(row).radial_speed, line(Rings::kicked_radial, row));
    }
  }

  void show_to_observer(int row, Gas gas, Motion kicked) const {
    const auto share = [&](int face) {
      return face == step_.active ? 0 : step_.previous[face] / (step_.previous[face] + step_.length[face]);
    };
    step_.observer->observe({.row = row,
                             .density = gas.density,
                             .heat = gas.heat,
                             .before = {gas.radial_speed, old(row + 1).radial_speed, gas.polar_momentum},
                             .after = {kicked.inner, kicked.outer, kicked.polar_momentum},
                             .share_after = share(row),
                             .outer_share_after = share(row + 1)});
  }

  void apply_viscosity(int row) {
    const Gas gas = old(row);
    const Faces kicked{line(Rings::kicked_radial, row), line(Rings::kicked_polar, row)};
    const Motion motion{kicked.radial, speed(Rings::kicked_radial, row + 1), kicked.polar};
    const double rate_squared = find_stresses(tables_, row, step_.length[row], gas, motion, stresses(row));
    if (rows_.holds(row)) {
      step_.rate_squared[row] = rate_squared;
      if (step_.observer != nullptr) show_to_observer(row, gas, motion);
      if (step_.heating != nullptr)
        book_heating(tables_.columns, gas, stresses(row).heat, (*step_.heating)(row));
    }
    const Faces pushed{line(Rings::pushed_radial, row), line(Rings::pushed_polar, row)};
    push(tables_, row, step_.length[row], stresses(inside_of(row)), stresses(row),
         {line(Rings::radial_mobility, row), line(Rings::polar_mobility, row)}, kicked, pushed);
    if (row == 0) std::fill_n(pushed.radial, tables_.columns, 0.0);
    tables_.walls.reflect_even(pushed.radial);
    tables_.walls.reflect_odd(pushed.polar);
  }

  void compress_and_move_polar(int row) {
    const Motion motion{line(Rings::pushed_radial, row), speed(Rings::pushed_radial, row + 1),
                        line(Rings::pushed_polar, row)};
    compress(tables_, row, step_.length[row], motion, line(Rings::heated, row));
    const Gas gas{old(row).density, line(Rings::heated, row), old(row).spin, motion.inner,
                  motion.polar_momentum};
    const InnerRow inner{line(Rings::pushed_polar, inside_of(row)), line(Rings::polar_flux, inside_of(row)),
                         line(Rings::moved_density, inside_of(row))};
    transport_polar(
        tables_, row, step_.length[row], gas, inner,
        {line(Rings::polar_flux, row), line(Rings::scratch, 0), line(Rings::scratch, 1),
         line(Rings::scratch, 2)},
        line(Rings::scratch, 3),
        {line(Rings::moved_density, row), line(Rings::moved_heat, row), line(Rings::moved_spin, row),
         line(Rings::moved_radial, row), line(Rings::moved_polar, row)},
        old(upcoming_));
  }

  void cross_face(int face) {
    const Fluxes found = fluxes(face);
    find_radial_fluxes(tables_, face, step_.length[std::min(face, step_.active - 1)],
                       {moved(face - 2), moved(face - 1), moved(face), moved(face + 1)},
                       speed(Rings::pushed_radial, face), found, *step_.balance, upcoming_);
    if (face < step_.active && rows_.holds(face - 1) && begins_band(face)) {
      const Fluxes kept = kept_fluxes(face);
      for (const auto part : {&Fluxes::mass, &Fluxes::heat, &Fluxes::spin, &Fluxes::cross}) {
        std::copy_n(found.*part, tables_.columns, kept.*part);
      }
    }
  }

  void move_radially(int row) {
    const bool own = rows_.holds(row);
    const NewGas result =
        own ? new_gas_of(*step_.state, row)
            : NewGas{line(Rings::halo_density, 0), line(Rings::scratch, 0), line(Rings::scratch, 1),
                     line(Rings::scratch, 2), line(Rings::scratch, 3)};
    const Gas gas = moved(row);
    const Fluxes inner = fluxes(row);
    const Fluxes outer = fluxes(row + 1);
    const bool sound = transport_zones_radially(tables_, row, step_.length[row], gas, inner, outer, result);
    if (own && !sound) step_.rate_squared[row] = std::numeric_limits<double>::infinity();

    const Stencil speeds{speed(Rings::moved_radial, row - 1), gas.radial_speed,
                         speed(Rings::moved_radial, row + 1), speed(Rings::moved_radial, row + 2)};
    const Motion motion{line(Rings::pushed_radial, row), speed(Rings::pushed_radial, row + 1),
                        gas.polar_momentum};
    const double* inner_density =
        rows_.holds(row - 1) ? (*step_.state)(row - 1, density) : line(Rings::halo_density, 0);
    transport_velocities_radially(tables_, row, step_.length[row], speeds, motion, inner, outer,
                                  inner_density, {line(Rings::midway_mass, 0), line(Rings::midway_speed, 0)},
                                  result);
    if (row == 0) std::fill_n(result.radial_speed, tables_.columns, 0.0);
    tables_.walls.reflect_even(result.density);
    tables_.walls.reflect_even(result.spin);
    tables_.walls.reflect_odd(result.polar_momentum);
  }

  const Step& step_;
  const Tables& tables_;
  RowRange rows_;
  Workspace& workspace_;
  double* rings_;
  Index ring_stride_;
  int upcoming_ = 0;  ///< the row that is kicked next
};

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
