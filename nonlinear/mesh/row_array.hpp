#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "nonlinear/mesh/grid.hpp"

namespace discwave {

/// Several quantities on a range of rows, laid out for the vector kernels; zero at first.
///
/// The quantities of one row lie together. Each line starts on a cache line and is padded on both sides, so a
/// kernel can run in whole vectors to one past the last column and look two columns either way, with no
/// scalar remainder.
class RowArray {
 public:
  RowArray() = default;
  RowArray(RowRange rows, int quantities, int columns);

  double* operator()(int row, int quantity = 0) { return start(row) + quantity * stride_ + margin; }
  const double* operator()(int row, int quantity = 0) const {
    return start(row) + quantity * stride_ + margin;
  }

  /// All the memory of some rows.
  [[nodiscard]] std::span<double> block(RowRange rows) const {
    if (rows.size() == 0) return {};
    return {start(rows.begin), start(rows.end)};
  }

  [[nodiscard]] RowRange rows() const { return rows_; }

  /// Grows, if need be, to hold these rows too. Its values stay, but may move in memory.
  void extend(RowRange rows);

  /// Makes the same memory stand for the rows from `begin` on.
  void renumber(int begin) { rows_ = {begin, begin + rows_.size()}; }

 private:
  static constexpr std::ptrdiff_t margin = 8;  // one cache line, and the widest vector

  [[nodiscard]] double* start(int row) const {
    return values_.get() + (row - rows_.begin) * quantities_ * stride_;
  }

  struct Release {
    void operator()(double* values) const;
  };

  RowRange rows_;
  std::ptrdiff_t quantities_ = 0;
  std::ptrdiff_t stride_ = 0;
  std::unique_ptr<double, Release> values_;
};

}  // namespace discwave
