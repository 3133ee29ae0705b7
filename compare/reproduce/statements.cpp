#include "compare/reproduce/statements.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "linear/io/built_in.hpp"
#include "linear/io/text.hpp"
#include "linear/io/toml.hpp"

namespace discwave {
namespace {

std::optional<double> number(const TomlValue& table, std::string_view key) {
  const TomlValue* found = table.find(key);
  return found != nullptr ? found->as_number() : std::nullopt;
}

std::string text(const TomlValue& table, std::string_view key) {
  const TomlValue* found = table.find(key);
  return found != nullptr ? found->text : "";
}

/// The items of a list, or a value alone.
std::vector<TomlValue> one_or_more(const TomlValue& table, std::string_view key) {
  const TomlValue* found = table.find(key);
  if (found == nullptr) return {};
  return found->kind == TomlValue::Kind::list ? found->items : std::vector{*found};
}

std::array<double, 2> ends(const TomlValue& table, std::string_view key) {
  const auto values = one_or_more(table, key);
  if (values.empty()) return {};
  return {values.front().number, values.back().number};
}

void check_keys(const TomlValue& table, const std::string& place) {
  const std::vector<std::string> needed{"id",      "item",  "where", "says",
                                        "measure", "study", "value", "wording"};
  std::vector<std::string> known{"mode", "radii", "mach", "zones", "q_visc", "optical_depth", "finding"};
  for (const auto& key : needed) {
    if (table.find(key) == nullptr) throw InputError(fmt::format("{}: the statement has no {}", place, key));
    known.push_back(key);
  }
  for (const auto& item : table.items) {
    if (std::ranges::count(known, item.key) > 0) continue;
    throw InputError(
        fmt::format("{}: unknown key {}; {}", place, excerpt(item.key), suggestion(item.key, known)));
  }
}

Statement read_statement(const TomlValue& table, const std::vector<Wording>& wordings,
                         const std::string& source) {
  const auto place = fmt::format("{}, line {}", source, table.line);
  check_keys(table, place);
  Statement statement{.id = text(table, "id"),
                      .item = text(table, "item"),
                      .where = text(table, "where"),
                      .says = text(table, "says"),
                      .measure = text(table, "measure"),
                      .mode = text(table, "mode"),
                      .radii = ends(table, "radii"),
                      .paper = ends(table, "value"),
                      .wording = text(table, "wording"),
                      .finding = text(table, "finding")};
  for (const auto& study : one_or_more(table, "study")) {
    Pick pick{
        .study = study.text, .mach = number(table, "mach"), .optical_depth = number(table, "optical_depth")};
    if (const auto zones = number(table, "zones")) pick.zones = static_cast<int>(*zones);
    pick.q_visc = number(table, "q_visc").value_or(pick.q_visc);
    statement.picks.push_back(pick);
  }
  const auto wording = std::ranges::find(wordings, statement.wording, &Wording::name);
  if (wording == wordings.end())
    throw InputError(fmt::format("{}: unknown wording {}", place, excerpt(statement.wording)));
  const auto [least, most] = statement.paper;
  statement.accepted = {least * (1 - wording->relative) / wording->factor - wording->absolute,
                        most * (1 + wording->relative) * wording->factor + wording->absolute};
  return statement;
}

}  // namespace

Statements parse_statements(std::string_view toml, const std::string& source) {
  const TomlValue root = parse_toml(toml, source);
  Statements statements;
  for (const auto& wordings : one_or_more(root, "wordings")) {
    for (const auto& table : wordings.items) {
      statements.wordings.push_back({table.key, text(table, "meaning"), number(table, "absolute").value_or(0),
                                     number(table, "relative").value_or(0),
                                     number(table, "factor").value_or(1)});
    }
  }
  for (const auto& table : one_or_more(root, "statement")) {
    statements.all.push_back(read_statement(table, statements.wordings, source));
  }
  return statements;
}

Statements paper_statements() {
  const std::string path = "reference/scorecard.toml";
  return parse_statements(built_in_file(path).value_or(""), path);
}

}  // namespace discwave
