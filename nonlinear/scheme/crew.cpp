#include "nonlinear/scheme/crew.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <thread>

namespace discwave {
namespace {

/// With fewer zones or rows than these for each, threads would only wait for one another.
constexpr int least_zones_per_thread = 1000;
constexpr int least_rows_per_thread = 12;

std::size_t octave(int rows) { return std::bit_width(static_cast<unsigned>(rows)); }

/// Waits until `threads` have arrived. OpenMP's barrier would call the system even if nobody has to wait.
void meet(std::atomic<int>& arrived, int threads) {
  constexpr int patience = 20000;  // looks: several microseconds
  ++arrived;
  for (int looks = 0; arrived.load() < threads;) {
    if (looks < patience) {
      ++looks;
    } else {
      std::this_thread::yield();
    }
  }
}

}  // namespace

Crew::Crew(int threads, int rows, int columns)
    : columns_(columns),
      governor_(std::clamp(rows / least_rows_per_thread, 1, threads)),
      shares_(octave(rows) + 1, RowShares(governor_.threads())) {
  for (int thread = 0; thread < governor_.threads(); ++thread) workspaces_.emplace_back(columns);
}

void Crew::sweep(const Step& step, RowRange due, const Sequel& sequel) {
  const int useful =
      std::min(due.size() / least_rows_per_thread, due.size() * columns_ / least_zones_per_thread);
  const int wanted = std::clamp(useful, 1, governor_.threads());
  RowShares& shares = shares_[octave(due.size())];
  const double started = omp_get_wtime();
  const int timing = workspaces_.size() > 1 ? governor_.timing_weight(due.size() * columns_) : 0;
  double busy = 0;
  alignas(64) std::atomic<int> have_halos = 0;
#pragma omp parallel num_threads(governor_.threads()) if (wanted > 1)
  {
    const int thread = omp_get_thread_num();
    const int sharing = std::min(wanted, omp_get_num_threads());
    const int ahead = sharing > 1 && RowShares::leave_time_for(sequel.rows, sharing, due) ? sequel.rows : 0;
    const RowRange rows = shares.of(thread, sharing, due, ahead);
    Workspace& workspace = workspaces_[thread];
    if (rows.size() > 0) copy_halos(step, rows, workspace);
    meet(have_halos, omp_get_num_threads());
    const bool timed = thread == 0 && timing > 0;
    if (timed) busy -= thread_seconds();
    if (rows.size() > 0) discwave::sweep(step, rows, workspace);
    if (thread == 0 && ahead > 0) sequel.run(workspace);
    if (timed) busy += thread_seconds();
    shares.book(thread, omp_get_wtime() - started);
  }
  if (wanted > 1) shares.adjust(wanted);
  governor_.record(omp_get_wtime() - started, timing * busy);
}

}  // namespace discwave
