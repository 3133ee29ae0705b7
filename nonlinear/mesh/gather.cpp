#include "nonlinear/mesh/gather.hpp"

#include <algorithm>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

/// The computed columns of every row, in the first columns of a field that is `width` wide.
Field collect(const Slab& slab, const RowArray& array, int quantity, int width) {
  const std::size_t columns = slab.grid.columns();
  std::vector<double> others;
  if (!slab.ranks.is_root()) {
    for (int row = slab.rows.begin; row < slab.rows.end; ++row) {
      others.insert(others.end(), array(row, quantity), array(row, quantity) + columns);
    }
  }
  others = slab.ranks.gather(std::move(others));
  if (!slab.ranks.is_root()) return {};
  Field field(slab.grid.rows, width);
  for (int row = 0; row < slab.grid.rows; ++row) {
    const double* line =
        slab.rows.holds(row) ? array(row, quantity) : &others[(row - slab.rows.end) * columns];
    std::copy_n(line, columns, field.row(row).begin());
  }
  return field;
}

}  // namespace

Field Slab::gather(const RowArray& array, int quantity) const {
  return collect(*this, array, quantity, grid.columns());
}

Field Slab::gather_wedge(const RowArray& array, int quantity, Symmetry symmetry, double scale) const {
  Field field = collect(*this, array, quantity, grid.polar_zones);
  const double sign = symmetry == Symmetry::even ? 1 : -1;
  for (std::size_t row = 0; row < field.rows(); ++row) {
    for (int column = 0; column < grid.polar_zones; ++column) {
      field(row, column) = column < grid.columns() ? scale * field(row, column)
                                                   : sign * field(row, grid.polar_zones - 1 - column);
    }
  }
  return field;
}

std::vector<double> Slab::scatter(const std::function<Field()>& load, std::size_t width) const {
  std::vector<double> all;
  ranks.on_root([&] {
    const Field field = load();
    if (field.rows() != static_cast<std::size_t>(grid.rows) || field.columns() != width) {
      throw InputError("a stored field does not have the shape of the grid");
    }
    all.assign(field.values().begin(), field.values().end());
  });
  return ranks.scatter(std::move(all), rows.size() * width);
}

void Slab::scatter(const std::function<Field()>& load, RowArray& array, int quantity) const {
  const std::size_t columns = grid.columns();
  const auto own = scatter(load, columns);
  for (int row = rows.begin; row < rows.end; ++row) {
    std::copy_n(&own[(row - rows.begin) * columns], columns, array(row, quantity));
  }
}

void Slab::take_over(RowRange before, RowArray& array, int halo) const {
  array.extend({std::max(rows.begin - halo, 0), std::min(rows.end + halo, grid.rows)});
  const auto rising = [&](int from, int to) { return array.block({from, to > from ? to + halo : from}); };
  const auto falling = [&](int from, int to) { return array.block({to < from ? to - halo : from, from}); };
  ranks.trade({rising(before.begin, rows.begin), falling(before.begin, rows.begin)},
              {falling(before.end, rows.end), rising(before.end, rows.end)});
}

}  // namespace discwave
