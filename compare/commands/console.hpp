#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace discwave {

/// Progress and messages on standard error: a bar with the time left on a terminal, and plain lines
/// elsewhere.
class Console {
 public:
  Console();
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  void progress(const std::string& task, double done);
  void line(const std::string& text);
  /// Removes the bar, so that what is printed next starts a clean line.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  std::recursive_mutex mutex_;
  bool terminal_;
  bool bar_shown_ = false;
  std::string task_;
  Clock::time_point started_;
  Clock::time_point last_shown_;
  double done_at_start_ = 0;
  double done_ = 0;
  int tenths_shown_ = 0;
};

}  // namespace discwave
