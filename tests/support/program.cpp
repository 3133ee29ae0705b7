#include "tests/support/program.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

namespace discwave::test {

Process::Process(const std::vector<std::string>& command, const std::filesystem::path& folder) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (const auto& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  const auto out = streams_.write("out", "");
  const auto err = streams_.write("err", "");
  pid_ = fork();
  if (pid_ < 0) throw std::runtime_error("cannot start " + command.front());
  if (pid_ == 0) {
    dup2(open(out.c_str(), O_WRONLY), STDOUT_FILENO);
    dup2(open(err.c_str(), O_WRONLY), STDERR_FILENO);
    if (chdir(folder.c_str()) == 0) execvp(words.front(), words.data());
    _exit(127);
  }
}

Process::~Process() {
  if (pid_ == 0) return;
  send(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Process::send(int signal) const {
  if (pid_ != 0) kill(pid_, signal);
}

Finished Process::wait() {
  int status = 0;
  waitpid(pid_, &status, 0);
  pid_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), contents(streams_ / "out"),
          contents(streams_ / "err")};
}

Finished run_program(const std::vector<std::string>& arguments, const Scratch& folder) {
  std::vector<std::string> command{program_path().string()};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return Process(command, folder.path()).wait();
}

}  // namespace discwave::test
