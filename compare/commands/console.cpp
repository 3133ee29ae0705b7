#include "compare/commands/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace discwave {
namespace {

std::string countdown_text(double seconds) {
  const auto whole = static_cast<long>(std::ceil(std::min(seconds, 1e9)));
  if (whole < 100) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

}  // namespace

Console::Console() : terminal_(isatty(STDERR_FILENO) != 0) {}

Console::~Console() { clear(); }

void Console::progress(const std::string& task, double done) {
  const std::scoped_lock lock(mutex_);
  const auto now = Clock::now();
  done = std::clamp(done, 0.0, 1.0);
  if (task != task_ || done < done_) {
    task_ = task;
    started_ = now;
    done_at_start_ = done;
    tenths_shown_ = -1;
  }
  done_ = done;

  const auto since = [&](Clock::time_point then) {
    return std::chrono::duration<double>(now - then).count();
  };
  const int tenths = static_cast<int>(done * 10);
  const double quiet = since(last_shown_);
  const bool due = terminal_ ? quiet > 0.1 : quiet > 60 || (tenths > tenths_shown_ && quiet > 1);
  if (!due) return;
  last_shown_ = now;
  tenths_shown_ = tenths;

  std::string status = fmt::format("{:3.0f}%", 100 * done);
  if (done > done_at_start_ && done < 1 && since(started_) > 0.3) {
    status +=
        fmt::format(", {} left", countdown_text(since(started_) * (1 - done) / (done - done_at_start_)));
  }
  if (!terminal_) return line(fmt::format("{}: {}", task, status));
  constexpr int width = 24;
  const std::string filled(static_cast<std::size_t>(done * width), '#');
  const auto bar = fmt::format("[{:.<{}}] {}  {}", filled, width, status, task);
  std::fprintf(stderr, "\r%s\033[K", bar.substr(0, terminal_width() - 1).c_str());
  bar_shown_ = true;
}

void Console::line(const std::string& text) {
  const std::scoped_lock lock(mutex_);
  clear();
  std::fprintf(stderr, text.ends_with('\n') ? "%s" : "%s\n", text.c_str());
}

void Console::clear() {
  const std::scoped_lock lock(mutex_);
  if (bar_shown_) std::fputs("\r\033[K", stderr);
  bar_shown_ = false;
}

}  // namespace discwave
