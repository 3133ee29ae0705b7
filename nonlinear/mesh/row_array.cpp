#include "nonlinear/mesh/row_array.hpp"

#include <algorithm>
#include <new>

namespace discwave {

constexpr std::align_val_t cache_line{64};

RowArray::RowArray(RowRange rows, int quantities, int columns)
    : rows_(rows), quantities_(quantities), stride_((columns / margin + 2) * margin) {
  if (stride_ % (8 * margin) == 0)
    stride_ += margin;  // Else all lines would compete for the same few cache sets.
  const std::size_t size = rows.size() * quantities_ * stride_ + margin;
  values_.reset(static_cast<double*>(::operator new(size * sizeof(double), cache_line)));
  std::fill_n(values_.get(), size, 0.0);
}

void RowArray::Release::operator()(double* values) const { ::operator delete(values, cache_line); }

}  // namespace discwave
