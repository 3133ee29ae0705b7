// The processes that share one run. Only this file's source calls MPI; without MPI there is always one rank.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace discwave {

/// Starts MPI if the program was launched by mpirun or srun, and ends it again. One exists, in `main`.
class RankSession {
 public:
  RankSession();
  ~RankSession();
  RankSession(const RankSession&) = delete;
  RankSession& operator=(const RankSession&) = delete;
};

/// A group of ranks: this process alone, or all that were launched. Every member calls each operation in
/// turn.
class Ranks {
 public:
  Ranks() = default;
  [[nodiscard]] static Ranks world();

  [[nodiscard]] int index() const { return index_; }
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] bool is_root() const { return index_ == 0; }

 private:
  int index_ = 0;
  int count_ = 1;
};

}  // namespace discwave
