#include "nonlinear/scheme/row.hpp"

namespace discwave {
namespace {

/// Hands out one row's line of each ring in turn.
template <class LineAt>
Row lay_out(int row, const LineAt& line_at) {
  int taken = 0;
  const auto ring = [&](int rows) {
    taken += rows;
    return line_at(taken - rows + (row & (rows - 1)));
  };
  const Fluxes scratch{ring(1), ring(1), ring(1), ring(1)};  // dead between one stage and the next
  double* const heat_line = ring(Rings::period);
  double* const speed_line = ring(Rings::period);
  return {.pressure = {ring(2), scratch.mass},
          .hoop = {ring(2), scratch.heat},
          .polar_sum = ring(2),
          .sourced = {.heat = heat_line, .radial_speed = speed_line, .polar_momentum = ring(4)},
          .polar_fluxes = {ring(2), scratch.heat, scratch.spin, scratch.cross},
          .moved = {ring(4), heat_line, ring(4), speed_line, ring(4)},
          .radial_fluxes = {ring(2), ring(2), ring(2), ring(2)},
          .midway = {ring(1), scratch.mass},
          .mass_gain = {ring(2), ring(2)},
          .result = {ring(1), scratch.mass, scratch.heat, scratch.spin, scratch.cross}};
}

int line_count() {
  int count = 0;
  lay_out(Rings::period - 1, [&](int line) -> double* {
    count = line + 1;
    return nullptr;
  });
  return count;
}

}  // namespace

Rings::Rings(int columns) : lines_({0, line_count()}, 1, columns) {
  for (int row = 0; row < period; ++row) rows_[row] = lay_out(row, [&](int line) { return lines_(line); });
}

}  // namespace discwave
