// Runs programs as a user would.
#pragma once

#include <string>
#include <vector>

#include "tests/support/places.hpp"

namespace discwave::test {

using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct Finished {
  int status = 0;  ///< the exit status, or 128 plus the signal that ended the program
  std::string out;
  std::string err;
};

/// A running program, started without a shell. It is killed if it is not waited for.
class Process {
 public:
  Process(const std::vector<std::string>& command, const std::filesystem::path& folder);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  void send(int signal) const;
  Finished wait();

 private:
  Scratch streams_;
  int pid_ = 0;
};

/// Runs `discwave` with these arguments in `folder`.
Finished run_program(const std::vector<std::string>& arguments, const Scratch& folder);

}  // namespace discwave::test
