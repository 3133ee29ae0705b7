#include "nonlinear/scheme/sweep.hpp"

#include <algorithm>
#include <array>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nonlinear/scheme/sweep.cpp"
#include <hwy/foreach_target.h>

#include "nonlinear/scheme/pipeline-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

void sweep_rows(const Step& step, RowRange rows, Workspace& workspace, SweepPlace& place, int until) {
  Pipeline(step, rows, workspace, place).run(until);
}

/// A row of `state` and the one inside it, with their pressures in a step of the given length.
std::array<Row, 2> stressed_rows(const Tables& tables, RowArray& state, int index, double step,
                                 Workspace& workspace) {
  const auto stressed = [&](int which) {
    Row row = workspace.rings.lines_of(which);
    row.start_from(state, which);
    row.geometry = &tables.rows[which];
    row.step = step;
    find_stresses(tables, row, {.old = gas_of(state, which + 1)});
    return row;
  };
  return {stressed(std::max(index - 1, 0)), stressed(index)};
}

void find_one_balance(const Tables& tables, RowArray& state, int index, Directions balance,
                      Workspace& workspace) {
  const auto [inner, row] = stressed_rows(tables, state, index, 0, workspace);
  const RadialForce radial(tables, inner, row);
  const PolarForce polar(tables, row);
  for (Index j = 0; j < tables.columns; j += lanes) {
    put(balance.radial, j, radial(j));
    put(balance.polar, j, polar(j));
  }
}

void kick_one_row(const Tables& tables, RowArray& state, int index, Directions balance, const Kick& kick,
                  Directions kicked, Workspace& workspace) {
  auto [inner, row] = stressed_rows(tables, state, index, 2 * kick.interval, workspace);
  row.balance = balance;
  row.sourced.radial_speed = kicked.radial;
  row.sourced.polar_momentum = kicked.polar;
  kick_faces(tables, kick, inner, row);
  if (index == 0) std::fill_n(kicked.radial, tables.columns, 0.0);
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace discwave {

HWY_EXPORT(sweep_rows);
HWY_EXPORT(kick_one_row);
HWY_EXPORT(find_one_balance);

Workspace::Workspace(int columns)
    : rings(columns),
      inner_halo({0, reach_inward}, quantity_count, columns),
      outer_halo({0, reach_outward}, quantity_count, columns) {}

void copy_halos(const Step& step, RowRange rows, Workspace& workspace) {
  const RowRange stored = step.state->rows();
  const auto copy = [&](RowArray& halo, RowRange wanted) {
    wanted = {std::max(wanted.begin, stored.begin), std::min({wanted.end, stored.end, step.active + 1})};
    halo.renumber(wanted.begin);
    std::ranges::copy(step.state->block(wanted), halo.block(wanted).begin());
  };
  copy(workspace.inner_halo, {rows.begin - reach_inward, rows.begin});
  copy(workspace.outer_halo, {rows.end, rows.end + reach_outward});
}

void sweep(const Step& step, RowRange rows, Workspace& workspace) {
  SweepPlace place;
  sweep_until(step, rows, workspace, place, rows.end);
}

void sweep_until(const Step& step, RowRange rows, Workspace& workspace, SweepPlace& place, int until) {
  HWY_DYNAMIC_DISPATCH(sweep_rows)(step, rows, workspace, place, until);
}

void find_balance(const Tables& tables, RowArray& state, int row, Directions balance, Workspace& workspace) {
  HWY_DYNAMIC_DISPATCH(find_one_balance)(tables, state, row, balance, workspace);
}

void kick_row(const Tables& tables, RowArray& state, int row, Directions balance, const Kick& kick,
              Directions kicked, Workspace& workspace) {
  HWY_DYNAMIC_DISPATCH(kick_one_row)(tables, state, row, balance, kick, kicked, workspace);
}

}  // namespace discwave
#endif
