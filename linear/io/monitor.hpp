#pragma once

#include <functional>
#include <string>

namespace discwave {

/// How long computations talk to their caller. By default nothing listens and nothing stops them.
struct Monitor {
  /// `task` is a few words; `done` runs from 0 to 1.
  std::function<void(const std::string& task, double done)> progress = [](const std::string&, double) {};
  /// Something that the user should know before the work ends, such as a plan.
  std::function<void(const std::string& message)> note = [](const std::string&) {};
  std::function<void(const std::string& message)> warn = [](const std::string&) {};
  /// Polled by resumable work, which then saves its state and throws `Stopped`.
  std::function<bool()> should_stop = [] { return false; };
};

}  // namespace discwave
