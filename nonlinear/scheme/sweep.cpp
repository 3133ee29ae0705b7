#include "nonlinear/scheme/sweep.hpp"

#include <algorithm>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nonlinear/scheme/sweep.cpp"
#include <hwy/foreach_target.h>

#include "nonlinear/scheme/pipeline-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

void sweep_rows(const Step& step, RowRange rows, Workspace& workspace) {
  Pipeline(step, rows, workspace).run();
}

void kick_one_row(const Tables& tables, const RowArray& state, const RowArray& balance, int row,
                  const Kick& kick, RowArray& kicked, Workspace& workspace) {
  const Faces mobility{workspace.rings(0), workspace.rings(1)};
  kick_faces(tables, row, kick, gas_of(state, std::max(row - 1, 0)), gas_of(state, row), balance,
             {kicked(row, 0), kicked(row, 1)}, mobility);
}

int ring_lines() { return Rings::total; }

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace discwave {

HWY_EXPORT(sweep_rows);
HWY_EXPORT(kick_one_row);

Workspace::Workspace(int columns)
    : rings({0, HWY_STATIC_DISPATCH(ring_lines)()}, 1, columns),
      inner_halo({0, reach_inward}, quantity_count, columns),
      outer_halo({0, reach_outward}, quantity_count, columns) {}

void copy_halos(const Step& step, RowRange rows, Workspace& workspace) {
  const RowRange stored = step.state->rows();
  const auto copy = [&](RowArray& halo, RowRange wanted) {
    wanted = {std::max(wanted.begin, stored.begin), std::min(wanted.end, stored.end)};
    halo.renumber(wanted.begin);
    std::ranges::copy(step.state->block(wanted), halo.block(wanted).begin());
  };
  copy(workspace.inner_halo, {rows.begin - reach_inward, rows.begin});
  copy(workspace.outer_halo, {rows.end, rows.end + reach_outward});
}

void sweep(const Step& step, RowRange rows, Workspace& workspace) {
  HWY_DYNAMIC_DISPATCH(sweep_rows)(step, rows, workspace);
}

void kick_row(const Tables& tables, const RowArray& state, const RowArray& balance, int row, const Kick& kick,
              RowArray& kicked, Workspace& workspace) {
  HWY_DYNAMIC_DISPATCH(kick_one_row)(tables, state, balance, row, kick, kicked, workspace);
}

}  // namespace discwave
#endif
