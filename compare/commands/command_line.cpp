#include "compare/commands/command_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "linear/io/built_in.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/text.hpp"
#include "linear/io/toml.hpp"

namespace discwave {
namespace {

using Words = std::vector<std::string>;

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
}

/// A flag may be given a value, as in --force=false; the last counts. The parser reads an empty one as
/// "true".
bool is_on(const std::string& flag, const std::string& value, const Words& words) {
  if (std::ranges::count(words, flag + "=") == 0) {
    if (const auto truth = TomlValue::of_text(value).as_boolean()) return *truth;
    if (const auto number = parse_number(value)) return *number > 0;
  }
  throw InputError(fmt::format("{0} takes true, false or no value, as in {0}=false", flag));
}

Arguments arguments_of(const CLI::App& app, const Command& command, const Words& words) {
  std::map<std::string, Words> given;
  for (const Option& option : command.options) {
    const std::string key = key_of(option);
    const Words& values = app.get_option(key)->results();
    if (values.empty() || (option.kind == Option::Kind::flag && !is_on(key, values.back(), words))) continue;
    given[key] = values;
  }
  return Arguments(std::move(given));
}

/// For words that the parser had no use for, which it would list backwards.
[[noreturn]] void refuse_extras(const Words& extras, const std::vector<Command>& commands,
                                const Command* chosen) {
  const std::string& word = extras.front();
  Words names;
  if (chosen == nullptr) {
    if (word.starts_with('-'))
      throw InputError(
          fmt::format("unknown option {}; the command comes first: see discwave --help", excerpt(word)));
    for (const Command& command : commands) names.push_back(command.name);
    throw InputError(fmt::format("unknown command {}; {}", excerpt(word), suggestion(word, names)));
  }
  if (!word.starts_with('-')) {
    throw InputError(fmt::format("{} was not expected; see discwave {} --help", excerpt(joined(extras, " ")),
                                 chosen->name));
  }
  for (const Option& option : chosen->options) {
    if (option.name.starts_with('-')) names.push_back(key_of(option));
  }
  const std::string name = word.substr(0, word.find('='));
  throw InputError(
      fmt::format("{} has no option {}; {}", chosen->name, excerpt(name), suggestion(name, names)));
}

}  // namespace

Request parse_command_line(int argc, char** argv) {
  CLI::App program("Waves in accretion discs: linear theory, simulation, and how well they agree.",
                   "discwave");
  program.footer("Example:\n  discwave compare polytropic\n\nEach command has its own --help.");
  program.set_version_flag("--version", "discwave " + std::string(program_version()));
  program.require_subcommand(0, 1);
  auto commands = all_commands();
  std::ranges::sort(commands, {}, &Command::name);
  for (Command& command : commands) {
    command.options.push_back(
        {"--json", "print one JSON object and nothing else on standard output", Option::Kind::flag});
    declare(program, command);
  }
  const auto chosen = [&]() -> const Command* {
    const auto found = std::ranges::find_if(
        commands, [&](const Command& command) { return program.got_subcommand(command.name); });
    return found == commands.end() ? nullptr : &*found;
  };
  const Words words(argv + 1, argv + argc);
  // A later word may be the name of a command, as in "discwave rnu case".
  if (!words.empty() && !words.front().starts_with('-') &&
      std::ranges::count(commands, words.front(), &Command::name) == 0)
    refuse_extras(words, commands, nullptr);
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream help;
    program.exit(request, help, help);
    return {.help = help.str()};
  } catch (const CLI::ParseError& error) {
    if (chosen() != nullptr) {
      const Words extras = program.get_subcommand(chosen()->name)->remaining();
      if (!extras.empty()) refuse_extras(extras, commands, chosen());
    }
    if (!program.remaining().empty()) refuse_extras(program.remaining(), commands, nullptr);
    throw InputError(fmt::format("{}; see discwave {}--help", error.what(),
                                 chosen() == nullptr ? "" : chosen()->name + " "));
  }
  const Command* command = chosen();
  if (command == nullptr) throw InputError("no command was given\n\n" + program.help());
  return {.command = *command,
          .arguments = arguments_of(*program.get_subcommand(command->name), *command, words)};
}

}  // namespace discwave
