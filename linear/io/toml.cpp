#include "linear/io/toml.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "linear/io/errors.hpp"
#include "linear/io/limits.hpp"
#include "linear/io/text.hpp"
#include "linear/io/toml_dialect.hpp"

namespace discwave {
namespace {

TomlValue converted(const toml::node& node, const std::string& source);

std::vector<TomlValue> table_items(const toml::table& table, const std::string& source) {
  std::vector<TomlValue> items;
  std::set<std::string> seen;
  std::vector<std::pair<const toml::key*, const toml::node*>> in_order;
  for (const auto& [key, node] : table) in_order.emplace_back(&key, &node);
  std::ranges::sort(in_order, [](const auto& a, const auto& b) {
    return a.second->source().begin < b.second->source().begin;
  });
  for (const auto& [key, node] : in_order) {
    TomlValue& item = items.emplace_back(converted(*node, source));
    item.key = lower_case(trimmed(key->str()));
    if (!seen.insert(item.key).second) {
      throw InputError(fmt::format("{}, line {}: {} is given twice", source, item.line, excerpt(item.key)));
    }
  }
  return items;
}

TomlValue converted(const toml::node& node, const std::string& source) {
  TomlValue value;
  if (const auto* table = node.as_table()) {
    value.items = table_items(*table, source);
  } else if (const auto* list = node.as_array()) {
    value.kind = TomlValue::Kind::list;
    for (const auto& item : *list) value.items.push_back(converted(item, source));
  } else if (const auto* boolean = node.as_boolean()) {
    value = TomlValue::of_boolean(boolean->get());
  } else if (const auto* whole = node.as_integer()) {
    value = TomlValue::of_number(static_cast<double>(whole->get()));
  } else if (const auto* real = node.as_floating_point()) {
    value = TomlValue::of_number(real->get());
  } else {
    value = TomlValue::of_text(node.value_or(std::string()));  // By now a date is a string too.
  }
  value.line = static_cast<int>(node.source().begin.line);
  return value;
}

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1 && text.find('\n') != std::string_view::npos; --number)
    text.remove_prefix(text.find('\n') + 1);
  return trimmed(text.substr(0, text.find('\n')));
}

void flatten(const TomlValue& table, const std::string& prefix, std::vector<TomlValue>& leaves) {
  for (const auto& item : table.items) {
    if (item.kind == TomlValue::Kind::table) {
      flatten(item, prefix + item.key + ".", leaves);
    } else {
      leaves.push_back(item);
      leaves.back().key = prefix + item.key;
    }
  }
}

}  // namespace

TomlValue TomlValue::of_boolean(bool value) { return {.kind = Kind::boolean, .boolean = value}; }

TomlValue TomlValue::of_number(double value) { return {.kind = Kind::number, .number = value}; }

TomlValue TomlValue::of_text(std::string value) { return {.kind = Kind::text, .text = std::move(value)}; }

TomlValue TomlValue::of_list(std::vector<TomlValue> values) {
  return {.kind = Kind::list, .items = std::move(values)};
}

const TomlValue* TomlValue::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &TomlValue::key);
  return found == items.end() ? nullptr : &*found;
}

std::optional<double> TomlValue::as_number() const {
  if (kind == Kind::number && std::isfinite(number)) return number;
  if (kind != Kind::text) return std::nullopt;
  const std::size_t slash = text.find('/');
  const auto above = parse_number(text.substr(0, slash));
  const auto below = slash == std::string::npos ? 1.0 : parse_number(text.substr(slash + 1));
  if (!above || !below || *below == 0 || !std::isfinite(*above / *below)) return std::nullopt;
  return *above / *below;
}

std::optional<bool> TomlValue::as_boolean() const {
  if (kind == Kind::boolean) return boolean;
  const std::string word = lower_case(trimmed(text));
  if (word == "true" || word == "yes" || word == "on" || as_number() == 1.0) return true;
  if (word == "false" || word == "no" || word == "off" || as_number() == 0.0) return false;
  return std::nullopt;
}

std::string TomlValue::written() const {
  if (kind == Kind::boolean) return boolean ? "true" : "false";
  if (kind == Kind::number) return toml_number(number);
  if (kind == Kind::text) return toml_string(text);
  std::vector<std::string> parts;
  parts.reserve(items.size());
  for (const auto& item : items) {
    parts.push_back(kind == Kind::list ? item.written() : toml_string(item.key) + " = " + item.written());
  }
  return kind == Kind::list ? "[" + joined(parts, ", ") + "]" : "{" + joined(parts, ", ") + "}";
}

TomlValue read_toml(const std::filesystem::path& path) {
  return parse_toml(read_text(path, limits::settings_bytes), path.string());
}

TomlValue parse_toml(std::string_view text, const std::string& source) {
  const std::string decoded = decode_text(text, source);
  try {
    return converted(toml::parse(standard_toml(decoded, source)), source);
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    throw InputError(fmt::format("{}, line {}: {} is not TOML ({})", source, line,
                                 excerpt(line_of(decoded, line)), as_utf8(error.description())));
  }
}

TomlValue parse_toml_value(std::string_view text, const std::string& source) {
  text = trimmed(text);
  const bool bare = text.find_first_of("\"'[{") != 0;
  TomlValue root = parse_toml("value = " + (bare ? standard_bare_value(text) : std::string(text)), source);
  if (root.items.size() != 1) throw InputError(fmt::format("{}: {} is not one value", source, excerpt(text)));
  return std::move(root.items.front());
}

std::vector<TomlValue> flattened(const TomlValue& table) {
  std::vector<TomlValue> leaves;
  flatten(table, "", leaves);
  return leaves;
}

}  // namespace discwave
