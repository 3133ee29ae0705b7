// Between the ranks' slabs of padded rows and whole fields on the root.
#pragma once

#include "linear/io/field.hpp"
#include "nonlinear/mesh/grid.hpp"
#include "nonlinear/mesh/ranks.hpp"
#include "nonlinear/mesh/row_array.hpp"

namespace discwave {

/// What a quantity at zone centres does under reflection in the mid-plane.
enum class Symmetry { even, odd };

/// The part of the grid that one rank computes.
struct Slab {
  Grid grid;
  Ranks ranks;
  RowRange rows;

  /// One quantity on the computed columns of all rows; empty on other ranks than the root.
  [[nodiscard]] Field gather(const RowArray& array, int quantity) const;

  /// The same on the full wedge, times `scale`.
  [[nodiscard]] Field gather_wedge(const RowArray& array, int quantity, Symmetry symmetry,
                                   double scale = 1) const;

  /// This rank's rows of the field that `load` gives on the root. Throws InputError unless the field has a
  /// row for each of the grid's, of this `width`.
  [[nodiscard]] std::vector<double> scatter(const std::function<Field()>& load, std::size_t width) const;

  /// The reverse of `gather`.
  void scatter(const std::function<Field()>& load, RowArray& array, int quantity) const;

  /// Gets from the neighbours the rows of `array` that this slab has gained since it was `before`, with
  /// `halo` more beyond each edge that has moved, and gives them theirs.
  void take_over(RowRange before, RowArray& array, int halo = 0) const;
};

}  // namespace discwave
