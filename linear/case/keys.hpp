// The keys of a case file, for front ends that list, sweep or show them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/io/toml.hpp"

namespace discwave {

struct KeyDescription {
  std::string name;      ///< "section.key"
  std::string fallback;  ///< the default as TOML; empty if there is none
  std::string range;     ///< what it accepts, in words
  std::string help;
};

/// Every key, in the order of a case file.
[[nodiscard]] std::vector<KeyDescription> case_keys();

/// "section.key" for a name in any letter case. The section may be left out, as in "gamma".
/// Throws InputError that begins with `place` and suggests the nearest real key.
[[nodiscard]] std::string full_key_name(std::string_view name, const std::string& place);

/// The value of each key that applies to `setup`, with "section.key" as its `key`. A polytrope has both
/// `disc.beta` and `disc.optical_depth`.
[[nodiscard]] std::vector<TomlValue> case_values(const Case& setup);

/// The same as one JSON object, by section.
[[nodiscard]] std::string to_json(const Case& setup);

/// The names of the built-in cases.
[[nodiscard]] std::vector<std::string> built_in_cases();

}  // namespace discwave
