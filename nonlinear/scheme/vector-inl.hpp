// The words in which the kernels are written. Highway includes each -inl.hpp once for every instruction set.
#if defined(DISCWAVE_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_VECTOR_INL
#undef DISCWAVE_VECTOR_INL
#else
#define DISCWAVE_VECTOR_INL
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <span>

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
using Index = std::ptrdiff_t;

inline constexpr Index lanes = hn::MaxLanes(Tag());

HWY_INLINE Vec all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vec zero() { return hn::Zero(Tag()); }
HWY_INLINE Vec at(const double* line, Index column) { return hn::LoadU(Tag(), line + column); }
HWY_INLINE void put(double* line, Index column, Vec value) { hn::Store(value, Tag(), line + column); }
HWY_INLINE void add_to(double* line, Index column, Vec value) { put(line, column, at(line, column) + value); }

/// Starts fetching a line from memory that a later stage will read.
HWY_INLINE void fetch(const double* line, Index column) { __builtin_prefetch(line + column); }

/// The same for `Lines` lines that lie one after another, as a loop goes along one: once for each cache line.
template <Index Lines>
HWY_INLINE void fetch_lines(const double* first, Index column) {
  constexpr Index cache_line = 64 / sizeof(double);
  for (Index ahead = 0; ahead < Lines * lanes; ahead += cache_line) fetch(first, Lines * column + ahead);
}

/// Fetches one value from each page of `memory`. Its address is then translated before a loop asks for the
/// rest, which on a virtual machine takes several trips to memory.
HWY_INLINE void open_pages(std::span<const double> memory) {
  constexpr Index page = 4096 / sizeof(double);
  for (Index first = 0; first < std::ssize(memory); first += page) fetch(memory.data(), first);
}

HWY_INLINE Vec square(Vec value) { return value * value; }
HWY_INLINE double cube(double value) { return value * value * value; }

/// a·b + c, rounded once. A difference between the two sides of a zone in θ is never fused: rounding both
/// sides alike keeps a symmetric flow symmetric to the bit.
HWY_INLINE Vec fused(Vec a, Vec b, Vec c) { return hn::MulAdd(a, b, c); }

/// c − a·b, rounded once.
HWY_INLINE Vec fused_from(Vec c, Vec a, Vec b) { return hn::NegMulAdd(a, b, c); }

/// `value` times a table of the zones' spacing in θ. For even zones such a table is all ones, and is not
/// read.
template <bool Fitted>
HWY_INLINE Vec spaced(Vec value, const double* table, Index column) {
  return Fitted ? value * at(table, column) : value;
}

/// `value` where `weight` is positive, and 0 elsewhere, even if `value` is NaN there, as it may be in the
/// padding.
HWY_INLINE Vec only_where(Vec weight, Vec value) { return hn::IfThenElseZero(weight > zero(), value); }

HWY_INLINE double greatest_lane(Vec value) { return hn::GetLane(hn::MaxOfLanes(Tag(), value)); }
HWY_INLINE double sum_of_lanes(Vec value) { return hn::GetLane(hn::SumOfLanes(Tag(), value)); }

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
