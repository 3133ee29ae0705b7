// From the words of the command line to a command and its arguments.
#pragma once

#include <optional>
#include <string>

#include "linear/commands/command.hpp"

namespace discwave {

struct Request {
  std::optional<Command> command;  ///< none for --help and --version
  Arguments arguments{{}};         ///< a flag is there only if it is on
  std::string help;                ///< what to print if there is no command
};

/// Throws InputError that names the word at fault.
[[nodiscard]] Request parse_command_line(int argc, char** argv);

}  // namespace discwave
