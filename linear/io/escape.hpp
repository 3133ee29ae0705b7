// Users' text stays text wherever it is shown.
#pragma once

#include <string>
#include <string_view>

namespace discwave {

/// `text` as HTML or XML character data, or as a quoted attribute value.
[[nodiscard]] std::string escape_markup(std::string_view text);

/// `text` as one word of a POSIX shell; quoted only if it must be.
[[nodiscard]] std::string escape_shell(std::string_view text);

}  // namespace discwave
