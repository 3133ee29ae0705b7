#pragma once

#include <vector>

#include "nonlinear/mesh/grid.hpp"

namespace discwave {

/// Shares the rows that are due among threads, so that all finish together. The rows cost the same, but the
/// cores need not be equally fast: a laptop has two kinds, and a virtual core may share its hardware.
class RowShares {
 public:
  explicit RowShares(int threads) : paces_(threads) {}

  /// The rows of `thread`, when the first `sharing` threads share `due`; none for the others. The first
  /// thread has `ahead` rows to do afterwards, which count towards its share, and always gets more than
  /// those.
  [[nodiscard]] RowRange of(int thread, int sharing, RowRange due, int ahead = 0) const;

  /// Whether the first thread can do `ahead` rows twice and hardly be later than the others.
  [[nodiscard]] static bool leave_time_for(int ahead, int sharing, RowRange due);

  /// Each thread books the time that its rows took. Threads may do so at once.
  void book(int thread, double seconds) { paces_[thread].seconds = seconds; }

  /// Moves a few rows from the threads that were late to those that were early.
  void adjust(int sharing);

 private:
  struct Pace {
    double weight = 1;
    double seconds = 0;
  };
  std::vector<Pace> paces_;
};

}  // namespace discwave
