#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "linear/case/keys.hpp"
#include "linear/commands/command.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

Outcome list_keys() {
  std::string text;
  Json keys = Json::array();
  for (const auto& key : case_keys()) {
    text += fmt::format("{}{}\n    {}\n    takes {}\n", key.name,
                        key.fallback.empty() ? "" : " = " + key.fallback, key.help, key.range);
    keys.push_back({{"name", key.name}, {"default", key.fallback}, {"range", key.range}, {"help", key.help}});
  }
  return {text, json_text({{"keys", keys}})};
}

Outcome show_case(const Arguments& arguments, const Monitor& monitor) {
  if (arguments.has("--keys")) return list_keys();
  if (!arguments.has("CASE")) {
    throw InputError("CASE is required: a TOML file, or one of " + joined(built_in_cases(), ", "));
  }
  const Case setup = arguments.setup(monitor);
  return {to_toml(setup), json_text(Json::parse(to_json(setup)))};
}

}  // namespace

Command case_command() {
  Option which = case_option();
  which.required = false;
  return {.name = "case",
          .summary = "Print a case, or that of a result file, with every default filled in",
          .example = "discwave case isothermal --set disc.aspect_ratio=0.05",
          .options = {which,
                      set_option(),
                      {"--keys", "List every key with its default and range instead", Option::Kind::flag}},
          .run = show_case};
}

}  // namespace discwave
