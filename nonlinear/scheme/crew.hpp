#pragma once

#include <functional>
#include <vector>

#include "nonlinear/scheme/row_shares.hpp"
#include "nonlinear/scheme/sweep.hpp"
#include "nonlinear/scheme/thread_governor.hpp"

namespace discwave {

/// The threads of one rank, which share the rows of each step.
class Crew {
 public:
  /// Takes on at most `threads`, and no more than `rows` can keep busy.
  Crew(int threads, int rows, int columns);

  /// A further step of the innermost `rows` rows alone, which needs only those and the next to be finished.
  struct Sequel {
    int rows = 0;
    std::function<void(Workspace&)> run;
  };

  /// Advances the rows that are `due`. If the first thread has time for the `sequel` while the others
  /// finish, it runs that too: a narrow band is then never split, and the threads meet half as often.
  void sweep(const Step& step, RowRange due, const Sequel& sequel);

  /// How many are at work now.
  [[nodiscard]] int threads() const { return governor_.threads(); }
  [[nodiscard]] int most_threads() const { return static_cast<int>(workspaces_.size()); }

  /// For work between sweeps.
  [[nodiscard]] Workspace& workspace() { return workspaces_.front(); }

 private:
  int columns_;
  ThreadGovernor governor_;
  std::vector<RowShares> shares_;  ///< by the octave of the rows due, since small steps balance differently
  std::vector<Workspace> workspaces_;
};

}  // namespace discwave
