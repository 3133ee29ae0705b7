// The `discwave` program: parses the command line, runs one command, prints, and chooses the exit status.
#include <atomic>
#include <csignal>
#include <cstdio>
#include <iostream>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "compare/commands/console.hpp"
#include "linear/commands/command.hpp"
#include "linear/io/built_in.hpp"
#include "linear/io/errors.hpp"
#include "nonlinear/mesh/ranks.hpp"

namespace discwave {
namespace {

enum Status { success = 0, check_failed = 1, bad_input = 2, failure = 3, stopped = 75 };

std::atomic<bool> stop_requested = false;

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_requested = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
}

/// The name that an option is looked up by: the last of those it has.
std::string key_of(const Option& option) { return option.name.substr(option.name.rfind(',') + 1); }

void declare(CLI::App& program, const Command& command) {
  CLI::App* app = program.add_subcommand(command.name, command.summary);
  app->footer("Example:\n  " + command.example);
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::flag) {
      app->add_flag(option.name)->description(option.help);
      continue;
    }
    CLI::Option* added = app->add_option(option.name)->description(option.help);
    added->type_name(option.placeholder)->required(option.required);
    if (option.kind != Option::Kind::repeated) continue;
    added->take_all();
    if (!option.name.starts_with('-')) added->expected(1, -1)->allow_extra_args();
  }
  app->add_flag("--json")->description("print one JSON object and nothing else on standard output");
}

Arguments arguments_of(const CLI::App& app, const Command& command) {
  std::map<std::string, std::vector<std::string>> given;
  for (const Option& option : command.options) {
    const CLI::Option* parsed = app.get_option(key_of(option));
    if (parsed->count() > 0) given[key_of(option)] = parsed->results();
  }
  return Arguments(std::move(given));
}

Monitor monitor_on(Console& console) {
  Monitor monitor{.should_stop = [] { return stop_requested.load(); }};
  if (!Ranks::world().is_root()) return monitor;
  monitor.progress = [&](const std::string& task, double done) { console.progress(task, done); };
  monitor.note = [&](const std::string& message) { console.line(message); };
  monitor.warn = [&](const std::string& message) { console.line("warning: " + message); };
  return monitor;
}

void print(const std::string& text) {
  if (!Ranks::world().is_root()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw IoError("cannot write to standard output");
  }
}

Status execute(const Command& command, const CLI::App& app) {
  if (const int launched = RankSession::launched(); launched > 1) {
    if (!command.distributed)
      throw InputError(command.name + " runs as one process: start it without mpirun");
    if (Ranks::world().count() == 1)
      throw InputError("this build of discwave cannot join the launcher's MPI ranks");
  }
  if (command.resumable) catch_stop_signals();
  Console console;
  const Outcome outcome = command.run(arguments_of(app, command), monitor_on(console));
  console.clear();
  print(app.count("--json") > 0 ? outcome.json : outcome.text);
  return outcome.passed ? success : check_failed;
}

Status dispatch(int argc, char** argv) {
  CLI::App program("Waves in accretion discs: linear theory, simulation, and how well they agree.",
                   "discwave");
  program.footer("Example:\n  discwave compare polytropic\n\nEach command has its own --help.");
  program.set_version_flag("--version", "discwave " + std::string(program_version()));
  program.require_subcommand(0, 1);
  auto commands = all_commands();
  std::ranges::sort(commands, {}, &Command::name);
  for (const Command& command : commands) declare(program, command);
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return program.exit(request) == 0 ? success : failure;
  } catch (const CLI::ParseError& error) {
    const auto chosen = program.get_subcommands();
    throw InputError(std::string(error.what()) + "; see discwave " +
                     (chosen.empty() ? "" : chosen.front()->get_name() + " ") + "--help");
  }
  for (const Command& command : commands) {
    if (program.got_subcommand(command.name)) return execute(command, *program.get_subcommand(command.name));
  }
  throw InputError("no command was given\n\n" + program.help());
}

/// Prints one message for all ranks.
Status report(const char* message, Status status) {
  const bool shared = RankSession::all_have_failed();
  if (!shared || Ranks::world().is_root()) {
    std::fprintf(stderr, "discwave: %s%s\n", status == stopped ? "" : "error: ", message);
  }
  if (!shared) RankSession::abort(status);
  return status;
}

}  // namespace
}  // namespace discwave

int main(int argc, char** argv) {
  using namespace discwave;
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails the write, which is reported.
  const RankSession session;
  try {
    return dispatch(argc, argv);
  } catch (const InputError& error) {
    return report(error.what(), bad_input);
  } catch (const Stopped& error) {
    return report(error.what(), stopped);
  } catch (const std::bad_alloc&) {
    return report("out of memory", failure);
  } catch (const std::exception& error) {
    return report(error.what(), failure);
  }
}
