// From TOML as people type it to TOML as the standard has it.
#pragma once

#include <string>
#include <string_view>

namespace discwave {

/// Rewrites each bare value in standard form, and typographic quotes and spaces as plain ones; every line
/// keeps its number. Throws InputError where keys or lists nest beyond the limit, or a key is not ASCII.
[[nodiscard]] std::string standard_toml(std::string_view text, const std::string& source);

/// A value without quotes, in standard form: a boolean, a number, or else a string.
[[nodiscard]] std::string standard_bare_value(std::string_view word);

/// The shortest TOML number that reads back to the bit.
[[nodiscard]] std::string toml_number(double value);

/// `text` as a TOML string, in double quotes.
[[nodiscard]] std::string toml_string(std::string_view text);

}  // namespace discwave
