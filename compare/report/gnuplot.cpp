#include "compare/report/gnuplot.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <system_error>

#include <fmt/format.h>

#include "compare/report/figure.hpp"

#ifdef __APPLE__
#include <crt_externs.h>
#else
extern char** environ;  // POSIX leaves it to the program to declare.
#endif

namespace discwave {
namespace {

char** environment() {
#ifdef __APPLE__
  return *_NSGetEnviron();
#else
  return environ;
#endif
}

std::string cause(int error) { return std::generic_category().message(error); }

std::string contents_or_nothing(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// gnuplot quotes the offending line of the script first, and says what is wrong last.
std::string last_line(std::string text) {
  text.erase(text.find_last_not_of(" \n") + 1);
  return text.substr(text.rfind('\n') + 1);
}

}  // namespace

std::string gnuplot_string(std::string_view bytes) {
  std::string quoted = "\"";
  for (const char byte : bytes) {
    // Digits are escaped as well, since gnuplot would take one as the fourth digit of the escape before it.
    const bool harmless = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == ' ';
    quoted += harmless ? std::string(1, byte) : fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
  }
  return quoted + '"';
}

GnuplotFolder::GnuplotFolder() {
  std::error_code error;
  auto parent = std::filesystem::temp_directory_path(error);
  if (error) parent = "/tmp";
  std::string pattern = std::filesystem::absolute(parent / "discwave-figure-XXXXXX").string();
  if (::mkdtemp(pattern.data()) == nullptr) {
    throw PlotError(fmt::format("cannot make a folder for gnuplot in {}: {}", parent.string(), cause(errno)));
  }
  path_ = pattern;
}

GnuplotFolder::~GnuplotFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void GnuplotFolder::write(const std::string& name, std::string_view bytes) const {
  std::ofstream file(path_ / name, std::ios::binary);
  file << bytes << std::flush;
  if (!file) throw PlotError(fmt::format("cannot write {}: {}", (path_ / name).string(), cause(errno)));
}

std::string GnuplotFolder::read(const std::string& name) const {
  std::string bytes = contents_or_nothing(path_ / name);
  if (bytes.empty()) throw PlotError(fmt::format("gnuplot wrote no {}", name));
  return bytes;
}

void GnuplotFolder::run(const std::string& script) const {
  write("script", script);
  const char* chosen = std::getenv("DISCWAVE_GNUPLOT");
  std::string program = chosen != nullptr && *chosen != '\0' ? chosen : "gnuplot";
  std::string no_start_up_file = "--default-settings";
  std::string script_path = (path_ / "script").string();
  const std::array<char*, 4> arguments{program.data(), no_start_up_file.data(), script_path.data(), nullptr};
  const auto log = path_ / "log";

  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &streams, nullptr, arguments.data(), environment());
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0) {
    throw PlotError(fmt::format(
        "cannot start {}: {}. Install gnuplot (Debian: gnuplot-nox), or name the program in DISCWAVE_GNUPLOT",
        program, cause(error)));
  }

  int status = 0;
  while (::waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw PlotError(fmt::format("cannot wait for {}: {}", program, cause(errno)));
  }
  if (!WIFEXITED(status) || WEXITSTATUS(status) != 0) {
    const std::string said = last_line(contents_or_nothing(log));
    throw PlotError(fmt::format("{} failed: {}", program, said.empty() ? "it gave no reason" : said));
  }
}

}  // namespace discwave
