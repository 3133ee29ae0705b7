// The case in the header of a table that `discwave export` wrote.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace discwave {

/// How such a table begins.
inline constexpr std::string_view export_signature = "# discwave export, format";

/// The case as TOML; nothing for any other file. Only the header is read. Throws InputError if it is cut
/// short.
[[nodiscard]] std::optional<std::string> exported_case(const std::filesystem::path& path);

}  // namespace discwave
