// The order of the stages of one step.
#if defined(DISCWAVE_PIPELINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_PIPELINE_INL
#undef DISCWAVE_PIPELINE_INL
#else
#define DISCWAVE_PIPELINE_INL
#endif

#include <algorithm>
#include <array>
#include <limits>

#include "nonlinear/scheme/source-inl.hpp"
#include "nonlinear/scheme/transport-inl.hpp"
#include "nonlinear/scheme/viscosity-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// Kicks both velocities of a row.
HWY_NOINLINE inline void kick_faces(const Tables& tables, const Kick& kick, const Row& inner,
                                    const Row& row) {
  kick_radial(tables, kick, inner, row);
  kick_polar(tables, kick, row);
  if (tables.scheme.viscosity == Viscosity::tensor) add_hoop_stress(tables, kick, inner, row);
  tables.walls.reflect_odd(row.sourced.polar_momentum);
}

/// Near the slab's ends the early stages also run on rows beside it, exactly as their owner runs them.
class Pipeline {
 public:
  Pipeline(const Step& step, RowRange own, Workspace& workspace, SweepPlace& place)
      : step_(step),
        tables_(*step.tables),
        own_(own),
        workspace_(workspace),
        first_(from(reach_inward)),
        place_(place) {}

  /// Finishes the rows inside `until`.
  void run(int until) {
    const RowRange sourced{from(3), step_.active};
    const RowRange crossed{from(1), std::min(own_.end + 1, at_wall() ? step_.active + 1 : step_.active)};
    if (place_.lead < 0) begin();
    for (const int end = std::min(until, own_.end) + 3; place_.lead < end; ++place_.lead) {
      const int lead = place_.lead;
      enter(lead + 2);
      if (lead < step_.active) apply_viscosity(lead);
      if (sourced.holds(lead)) kick(lead);
      if (sourced.holds(lead - 1)) compress_and_move_polar(lead - 1, row(lead + 2));
      if (crossed.holds(lead - 2)) cross_face(lead - 2, row(lead + 1));
      if (lead - 3 >= crossed.begin) move_radially(lead - 3);
    }
  }

 private:
  void begin() {
    enter(first_);
    // Beyond a wall stands the mirror image of the row before it.
    if (first_ == 0) row(-2) = row(-1) = row(0);
    enter(first_ + 1);
    place_.lead = first_;
  }

  [[nodiscard]] int from(int halo) const { return std::max(own_.begin - halo, 0); }
  [[nodiscard]] bool at_wall() const { return step_.active + 1 == static_cast<int>(tables_.rows.size()); }
  [[nodiscard]] bool begins_band(int index) const {
    return index > 0 && step_.depth[index] != step_.depth[index - 1];
  }

  HWY_INLINE Row& row(int index) { return place_.rows[index & (Rings::period - 1)]; }
  HWY_INLINE Neighbours around(int face) { return {row(face - 2), row(face - 1), row(face), row(face + 1)}; }

  [[nodiscard]] Fluxes kept_fluxes(int face) const {
    RowArray& kept = *step_.band_flux;
    const int depth = step_.depth[face];
    return {kept(depth, mass_flux), kept(depth, crossing_heat), kept(depth, crossing_spin),
            kept(depth, crossing_polar)};
  }

  /// Gives a row its lines, before any stage needs it.
  HWY_INLINE void enter(int index) {
    Row& entering = row(index);
    if (index > step_.active || index >= own_.end + reach_outward) {
      entering = row(index - 1);
      return;
    }
    const bool own = own_.holds(index);
    if (!own || index < first_ + Rings::period) entering = workspace_.rings.lines_of(index);
    RowArray& halo = index < own_.begin ? workspace_.inner_halo : workspace_.outer_halo;
    entering.start_from(own ? *step_.state : halo, index);
    if (own) {
      entering.result = gas_of(*step_.state, index);
      open_pages(step_.state->block({index, index + 1}));
      open_pages(step_.balance->block({index, index + 1}));
    }
    entering.geometry = &tables_.rows[index];
    entering.step = step_.length[std::min(index, step_.active - 1)];
    entering.balance = directions_of(*step_.balance, index);
    if (index == step_.active) end_active_rows(entering);
  }

  /// The face that ends the active rows keeps its velocity: a wall's, or that of a longer step.
  void end_active_rows(Row& beyond) {
    beyond.moved = at_wall() ? row(step_.active - 1).moved : beyond.old;
    beyond.moved.radial_speed = beyond.sourced.radial_speed = beyond.old.radial_speed;
    if (!at_wall()) beyond.radial_fluxes = kept_fluxes(step_.active);
  }

  HWY_INLINE void hold_inner_wall(int index, double* speed) const {
    if (index == 0) std::fill_n(speed, tables_.columns, 0.0);
  }

  HWY_INLINE void apply_viscosity(int index) {
    const double rate_squared = find_stresses(tables_, row(index), row(index + 1));
    if (!own_.holds(index)) return;
    step_.rate_squared[index] = rate_squared;
    if (step_.heating != nullptr) book_heating(tables_.columns, row(index), (*step_.heating)(index));
  }

  /// A kick spans half of the step before and half of this one, so a change of step costs no accuracy.
  HWY_INLINE void kick(int index) {
    const Row& kicked = row(index);
    kick_faces(tables_, {(step_.previous[index] + kicked.step) / 2, step_.forcing}, row(index - 1), kicked);
    if (begins_band(index)) correct_band_edge(tables_, row(index - 1), kicked);
    hold_inner_wall(index, kicked.sourced.radial_speed);
    tables_.walls.reflect_even(kicked.sourced.radial_speed);
  }

  void show_to_observer(int index) {
    const auto share = [&](int face) {
      return face == step_.active ? 0 : step_.previous[face] / (step_.previous[face] + step_.length[face]);
    };
    const auto velocities = [&](Gas Row::*stage) -> RowView::Velocities {
      return {(row(index).*stage).radial_speed, (row(index + 1).*stage).radial_speed,
              (row(index).*stage).polar_momentum};
    };
    step_.observer->observe({.row = index,
                             .density = row(index).old.density,
                             .heat = row(index).old.heat,
                             .before = velocities(&Row::old),
                             .after = velocities(&Row::sourced),
                             .share_after = share(index),
                             .outer_share_after = share(index + 1)});
  }

  HWY_NOINLINE void compress_and_move_polar(int index, const Row& upcoming) {
    if (step_.observer != nullptr && own_.holds(index)) show_to_observer(index);
    if (tables_.cools)
      cool<false>(tables_, row(index), (*step_.balance)(index, rest_heat), row(index).sourced.heat);
    compress(tables_, row(index), row(index + 1));
    if (tables_.fitted) {
      find_polar_fluxes<true>(tables_, row(index - 1), row(index), upcoming.old);
    } else {
      find_polar_fluxes<false>(tables_, row(index - 1), row(index), upcoming.old);
    }
    transport_polar(tables_, row(index - 1), row(index));
    hold_inner_wall(index, row(index).moved.radial_speed);
  }

  HWY_NOINLINE void cross_face(int face, const Row& upcoming) {
    find_radial_fluxes(tables_, around(face), upcoming.balance);
    if (face < step_.active && own_.holds(face - 1) && begins_band(face)) {
      const Fluxes kept = kept_fluxes(face);
      for (const auto part : {&Fluxes::mass, &Fluxes::heat, &Fluxes::spin, &Fluxes::cross}) {
        std::copy_n(row(face).radial_fluxes.*part, tables_.columns, kept.*part);
      }
    }
  }

  HWY_NOINLINE void move_radially(int index) {
    const bool sound = transport_radial(tables_, around(index + 1));
    if (!sound && own_.holds(index)) step_.rate_squared[index] = std::numeric_limits<double>::infinity();
    const Gas& result = row(index).result;
    if (tables_.cools && own_.holds(index))
      cool<true>(tables_, row(index), (*step_.balance)(index, rest_heat), result.heat);
    hold_inner_wall(index, result.radial_speed);
    tables_.walls.reflect_even(result.density);
    tables_.walls.reflect_even(result.spin);
    tables_.walls.reflect_odd(result.polar_momentum);
  }

  const Step& step_;
  const Tables& tables_;
  RowRange own_;
  Workspace& workspace_;
  int first_;  ///< the innermost row that is read
  SweepPlace& place_;
};

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
