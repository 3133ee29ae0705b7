// TOML for case and study files, as a plain tree. Beyond the standard, keys may be in any letter case, and a
// value may be a bare word (radial, 5/3, True) or any number that `parse_number` takes.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace discwave {

struct TomlValue {
  enum class Kind { boolean, number, text, list, table };

  Kind kind = Kind::table;
  bool boolean = false;
  double number = 0;
  std::string text;
  std::vector<TomlValue> items;  ///< of a list or table, in the file's order
  std::string key;               ///< of an item of a table, in lower case
  int line = 0;

  [[nodiscard]] static TomlValue of_boolean(bool value);
  [[nodiscard]] static TomlValue of_number(double value);
  [[nodiscard]] static TomlValue of_text(std::string value);
  [[nodiscard]] static TomlValue of_list(std::vector<TomlValue> values);

  /// The item of a table, or null.
  [[nodiscard]] const TomlValue* find(std::string_view name) const;

  /// A finite number, also from text such as "0.1" or "5/3".
  [[nodiscard]] std::optional<double> as_number() const;
  /// Also from text: true, yes, on or 1, and their opposites.
  [[nodiscard]] std::optional<bool> as_boolean() const;

  /// The value on one line, as TOML that reads back to the bit; fit to follow "section.key=" in an override.
  [[nodiscard]] std::string written() const;
};

/// The root table of a file in any encoding. Throws InputError with the file, the line and the cause.
[[nodiscard]] TomlValue read_toml(const std::filesystem::path& path);

/// The same from text; `source` stands for the file in messages.
[[nodiscard]] TomlValue parse_toml(std::string_view text, const std::string& source);

/// One value, as typed after the "=" of an override.
[[nodiscard]] TomlValue parse_toml_value(std::string_view text, const std::string& source);

/// The values below `table` that are not tables themselves, with dotted keys such as "grid.zones".
[[nodiscard]] std::vector<TomlValue> flattened(const TomlValue& table);

}  // namespace discwave
