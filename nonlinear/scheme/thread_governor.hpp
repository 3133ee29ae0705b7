#pragma once

namespace discwave {

/// Uses fewer threads while other programs hold the cores. Threads meet thousands of times a second, so one
/// that has lost its core stalls them all, and a busy machine would run several times slower on many threads
/// than on one. Results do not depend on the number of threads, so this changes none.
class ThreadGovernor {
 public:
  explicit ThreadGovernor(int most) : most_(most), threads_(most) {}

  [[nodiscard]] int threads() const { return threads_; }

  /// For how many steps the computing time of the next one, of so many zones, is to count; 0: do not time it.
  /// `thread_seconds` calls the system, which a short step would feel, so only a sample of those is timed.
  [[nodiscard]] int timing_weight(int zones);

  /// Books a step that took `elapsed` seconds, of which the leading thread computed for `busy`.
  void record(double elapsed, double busy);

 private:
  int most_;
  int threads_;
  double elapsed_ = 0;
  double busy_ = 0;
  int patience_ = 0;  ///< windows until more threads are tried
  int next_patience_ = 4;
  int untimed_ = 0;
};

/// The processor time of the calling thread.
[[nodiscard]] double thread_seconds();

}  // namespace discwave
