#include "nonlinear/scheme/thread_governor.hpp"

#include <algorithm>
#include <ctime>

namespace discwave {

int ThreadGovernor::timing_weight(int zones) {
  constexpr int long_step = 100'000;  // zones: about a millisecond
  constexpr int stride = 13;          // a prime, out of step with the cycle of the bands
  if (zones >= long_step) return 1;
  untimed_ = (untimed_ + 1) % stride;
  return untimed_ == 0 ? stride : 0;
}

void ThreadGovernor::record(double elapsed, double busy) {
  constexpr double window = 0.15;  // seconds: many of the system's time slices
  constexpr int longest_patience = 32;
  elapsed_ += elapsed;
  busy_ += busy;
  if (elapsed_ < window) return;
  const bool stalled = busy_ < elapsed_ / 2;  // Half as many threads that never waited would be faster.
  elapsed_ = 0;
  busy_ = 0;
  if (stalled && threads_ > 1) {
    threads_ /= 2;
    patience_ = next_patience_;
    next_patience_ = std::min(2 * next_patience_, longest_patience);
  } else if (threads_ == most_) {
    next_patience_ = 4;
  } else if (--patience_ <= 0 && !stalled) {
    threads_ = std::min(2 * threads_, most_);
  }
}

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace discwave
