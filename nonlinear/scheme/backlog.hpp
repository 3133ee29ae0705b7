// The steps that one of several ranks has begun and not yet finished.
//
// With subcycling the outer bands are due seldom and all at once. A rank that made their steps there and then
// would keep the ranks of the inner bands waiting, and afterwards wait for those. But the next step needs
// only the rows that are due then, and the first row beyond. So a rank finishes those, sends them, and works
// outward through the rest while it waits for the others: the earliest deadline first. Each row goes through
// the same arithmetic as ever, so no bit changes.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "nonlinear/scheme/step_plan.hpp"
#include "nonlinear/scheme/sweep.hpp"

namespace discwave {

class Backlog {
 public:
  Backlog(int threads, int columns) : threads_(threads), columns_(columns) {}

  /// Trades with the other ranks. While it waits it calls its argument, which makes a few rows and says
  /// whether there were any.
  using Exchange = std::function<void(const std::function<bool()>& work)>;

  /// Begins `step`, which follows `plan`, on the rows that are `due`. Then finishes the rows inside `urgent`,
  /// of this step and of earlier ones, and runs `exchange` on the calling thread.
  void sweep(const Step& step, const StepPlan& plan, RowRange due, int urgent, const Exchange& exchange);

 private:
  /// One thread's rows of a step.
  struct Share {
    Workspace workspace;
    SweepPlace place;
    RowRange rows;
    int finished = 0;  ///< the rows inside this are

    [[nodiscard]] bool is_done() const { return finished >= rows.end; }
  };
  struct Begun {
    StepPlan plan;  ///< as it stood then
    Step step;
    std::vector<Share> shares;

    void finish(int share, int until);
  };

  Begun& begin(const Step& step, const StepPlan& plan, RowRange due);
  /// Makes a few of the innermost rows that a share has left. False if it has none.
  bool work_on(int share);

  int threads_;
  int columns_;
  std::deque<Begun> steps_;  ///< the oldest, which reaches furthest out, first; kept for their memory
  int unfinished_ = 0;
};

}  // namespace discwave
