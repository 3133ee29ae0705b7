// Numbers from text, the same on every system and in every locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace discwave {

/// Removes a finite decimal number, such as "-1.5e3", from the front of `text`, and returns it. If none
/// stands there, `text` stays as it is.
[[nodiscard]] std::optional<double> take_number(std::string_view& text);

/// FNV-1a, which unlike std::hash is the same in every build.
[[nodiscard]] std::uint64_t stable_hash(std::string_view bytes);

}  // namespace discwave
