#include "nonlinear/scheme/backlog.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>

namespace discwave {
namespace {

/// Few enough that another rank hardly waits for this one to look at its messages.
constexpr int rows_between_looks = 2;

}  // namespace

void Backlog::Begun::finish(int share, int until) {
  Share& part = shares[share];
  until = std::min(until, part.rows.end);
  if (until <= part.finished) return;
  sweep_until(step, part.rows, part.workspace, part.place, until);
  part.finished = until;
}

Backlog::Begun& Backlog::begin(const Step& step, const StepPlan& plan, RowRange due) {
  if (unfinished_ == std::ssize(steps_)) {
    steps_.push_back({.plan = plan});
    for (int thread = 0; thread < threads_; ++thread)
      steps_.back().shares.push_back({.workspace = Workspace(columns_)});
  }
  Begun& begun = steps_[unfinished_++];
  begun.plan = plan;
  begun.step = step;
  begun.step.length = begun.plan.length();
  begun.step.previous = begun.plan.previous();
  begun.step.depth = begun.plan.depth();
  for (int thread = 0; thread < threads_; ++thread) {
    Share& share = begun.shares[thread];
    share.rows = {due.begin + due.size() * thread / threads_,
                  due.begin + due.size() * (thread + 1) / threads_};
    share.finished = share.rows.begin;
    share.place.lead = -1;
  }
  return begun;
}

bool Backlog::work_on(int share) {
  for (int index = unfinished_ - 1; index >= 0; --index) {
    const Share& part = steps_[index].shares[share];
    if (part.is_done()) continue;
    steps_[index].finish(share, part.finished + rows_between_looks);
    return true;
  }
  return false;
}

void Backlog::sweep(const Step& step, const StepPlan& plan, RowRange due, int urgent,
                    const Exchange& exchange) {
  Begun* const begun = due.size() > 0 ? &begin(step, plan, due) : nullptr;
  std::atomic<bool> exchanged = false;
  const auto take_part = [&](int thread, int team) {
    for (int share = thread; begun != nullptr && share < threads_; share += team) {
      Share& part = begun->shares[share];
      if (!part.is_done()) copy_halos(begun->step, part.rows, part.workspace);
    }
    if (team > 1) {
#pragma omp barrier
    }
    for (int share = thread; share < threads_; share += team) {
      for (int index = unfinished_ - 1; index >= 0; --index) steps_[index].finish(share, urgent);
    }
    if (team > 1) {
#pragma omp barrier
    }
    if (thread == 0) {
      exchange([&] { return work_on(0); });
      exchanged = true;
    }
    while (!exchanged && work_on(thread)) {
    }
  };
  if (threads_ == 1) {
    take_part(0, 1);
  } else {
#pragma omp parallel num_threads(threads_)
    take_part(omp_get_thread_num(), omp_get_num_threads());
  }
  while (unfinished_ > 0 && std::ranges::all_of(steps_[unfinished_ - 1].shares, &Share::is_done))
    --unfinished_;
}

}  // namespace discwave
