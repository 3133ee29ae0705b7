// What is compiled into the library, so that an installed copy needs no data folder.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace discwave {

[[nodiscard]] std::string_view program_version();

/// The text of a TOML or CSV file below data/, by a path such as "cases/polytropic.toml".
[[nodiscard]] std::optional<std::string_view> built_in_file(std::string_view path);

/// The paths of the built-in files that begin with `prefix`, in alphabetical order.
[[nodiscard]] std::vector<std::string> built_in_files(std::string_view prefix);

}  // namespace discwave
