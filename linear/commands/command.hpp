// A command of the `discwave` program, as data. compare/main.cpp parses the command line and does all the
// printing. A file NAME_command.cpp in any commands/ folder defines `Command NAME_command()`, and the build
// finds it.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "linear/case/case.hpp"
#include "linear/io/monitor.hpp"

namespace discwave {

struct Option {
  enum class Kind { flag, value, repeated };
  /// "--only", or "-o,--output" (looked up as "--output"). A name without dashes, such as "CASE", is
  /// positional.
  std::string name;
  std::string help;
  Kind kind = Kind::value;
  std::string placeholder;  ///< what the help shows for the value, such as "FILE"
  bool required = false;
};

/// What the user typed. Getters throw InputError that names the option and the value.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> given) : given_(std::move(given)) {}

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::optional<double> number(const std::string& name) const;
  [[nodiscard]] std::optional<int> integer(const std::string& name, int least, int most) const;
  /// Seconds, from a value such as "90", "90s", "15m", "2h", "1d" or "1:30:00".
  [[nodiscard]] std::optional<double> duration(const std::string& name) const;
  /// The items of a value such as "fe,p1e"; empty if the option is absent.
  [[nodiscard]] std::vector<std::string> list(const std::string& name) const;
  [[nodiscard]] std::vector<double> numbers(const std::string& name) const;

  /// The case that CASE and --set describe.
  [[nodiscard]] Case setup() const;
  /// The same, with a note on how its table was read.
  [[nodiscard]] Case setup(const Monitor& monitor) const;
  /// --output, or else the case's name followed by `suffix`, in the working folder.
  [[nodiscard]] std::filesystem::path output(const Case& setup, const std::string& suffix) const;
  /// --threads, or else 0, which means every core.
  [[nodiscard]] int threads() const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

/// Options that several commands take. Every command takes --json without saying so.
[[nodiscard]] Option case_option();
[[nodiscard]] Option set_option();
[[nodiscard]] Option output_option(const std::string& placeholder, const std::string& help);
[[nodiscard]] Option threads_option();
[[nodiscard]] Option force_option();

using Json = nlohmann::ordered_json;

/// What a command has to say on standard output.
struct Outcome {
  std::string text;    ///< for people; ends in a newline
  std::string json;    ///< for --json: one object, from `json_text`
  bool passed = true;  ///< false gives exit status 1
};

/// Indented JSON. Bytes that are not UTF-8 are replaced; a number that is not finite throws NumericalError.
[[nodiscard]] std::string json_text(const Json& value);

struct Command {
  std::string name;
  std::string summary;  ///< one line
  std::string example;  ///< a whole command line that runs as written
  std::vector<Option> options;
  std::function<Outcome(const Arguments&, const Monitor&)> run;
  bool resumable = false;    ///< SIGINT and SIGTERM set `Monitor::should_stop` instead of ending the program
  bool distributed = false;  ///< may be started on several MPI ranks
};

[[nodiscard]] std::vector<Command> all_commands();

}  // namespace discwave
