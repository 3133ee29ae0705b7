#include "nonlinear/mesh/row_array.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace discwave {

namespace {

/// Large arrays lie on huge pages where the system has them: a sweep then seldom waits for an address.
double* allocate_zeros(std::size_t count) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t bytes = count * sizeof(double);
  void* memory = nullptr;
  if (posix_memalign(&memory, bytes >= huge_page ? huge_page : cache_line, bytes) != 0)
    throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (bytes >= huge_page) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  auto* values = static_cast<double*>(memory);
  std::fill_n(values, count, 0.0);
  return values;
}

}  // namespace

RowArray::RowArray(RowRange rows, int quantities, int columns)
    : rows_(rows), quantities_(quantities), stride_((columns / margin + 2) * margin) {
  if (stride_ % (8 * margin) == 0)
    stride_ += margin;  // Else all lines would compete for the same few cache sets.
  const std::size_t size = rows.size() * quantities_ * stride_ + margin;
  values_.reset(allocate_zeros(size));
}

void RowArray::extend(RowRange rows) {
  if (rows.begin >= rows_.begin && rows.end <= rows_.end) return;
  constexpr int spare = 8;  // rows, so that a slab that creeps seldom has to be copied
  const RowRange wide{rows.begin < rows_.begin ? rows.begin - spare : rows_.begin,
                      rows.end > rows_.end ? rows.end + spare : rows_.end};
  const std::size_t size = wide.size() * quantities_ * stride_ + margin;
  std::unique_ptr<double, Release> values(allocate_zeros(size));
  std::ranges::copy(block(rows_), values.get() + (rows_.begin - wide.begin) * quantities_ * stride_);
  values_ = std::move(values);
  rows_ = wide;
}

void RowArray::Release::operator()(double* values) const { std::free(values); }

}  // namespace discwave
