// The processes that share one run. Only this file's source calls MPI; without MPI there is always one rank.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace discwave {

/// Starts MPI if the program was launched by mpirun or srun, and ends it again. One exists, in `main`.
class RankSession {
 public:
  RankSession();
  ~RankSession();
  RankSession(const RankSession&) = delete;
  RankSession& operator=(const RankSession&) = delete;

  /// How many ranks the launcher started, whether or not this build can use them. Where it does not
  /// say, the fewest that there can be.
  [[nodiscard]] static int launched();

  /// For a rank that has failed: whether all the others do so too within a few seconds.
  [[nodiscard]] static bool all_have_failed();

  /// Ends every rank, for when the others are waiting on this one.
  [[noreturn]] static void abort(int status);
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

  /// Runs `work` on every rank. If it throws on any, all throw the error of the lowest such rank.
  void together(const std::function<void()>& work) const;

  /// The same, with the root alone doing the work.
  void on_root(const std::function<void()>& work) const;

  /// Replaces each value by its greatest over the ranks.
  void take_greatest(std::span<double> values) const;
  [[nodiscard]] double greatest(double value) const;
  [[nodiscard]] bool any(bool holds) const { return greatest(holds ? 1 : 0) > 0; }

  /// The root's values, on every rank.
  void broadcast(std::span<double> values) const;

  /// Throws InputError on every rank unless all give the same `text`. `what` names it in the message, which
  /// quotes the first line that differs.
  void require_same(const std::string& what, const std::string& text) const;

  /// Every rank's values, in order of rank, on the root; nothing on the others.
  [[nodiscard]] std::vector<double> gather(std::vector<double> own) const;

  /// The reverse: each rank gets as many of the root's values as it asks for.
  [[nodiscard]] std::vector<double> scatter(std::vector<double> all, std::size_t wanted) const;

  /// What goes to one neighbour and what comes from it; either may be empty.
  struct Trade {
    std::span<const double> send;
    std::span<double> receive;
  };
  void trade(Trade with_previous, Trade with_next) const;

  /// The same with any rank. Parcels between two ranks arrive in the order in which both list them.
  struct Parcel {
    int rank;
    Trade goods;
  };
  /// While parcels are under way, calls `meanwhile` again and again, until that says that it has no more to
  /// do.
  void trade(const std::vector<Parcel>& parcels, const std::function<bool()>& meanwhile) const;

 private:
  int index_ = 0;
  int count_ = 1;
};

}  // namespace discwave
