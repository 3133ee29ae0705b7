// Finds the wanted columns among the names in a table's header.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "linear/io/table.hpp"

namespace discwave {

struct TableHeader {
  std::size_t width = 0;                             ///< the number of names
  std::vector<std::optional<std::size_t>> position;  ///< of each wanted column
  std::string ambiguity;                             ///< the wanted name that two columns bear, if any
};

/// The header that `line` is, if it names every required column. It may stand behind a comment mark.
[[nodiscard]] std::optional<TableHeader> match_header(std::string_view line,
                                                      const std::vector<WantedColumn>& wanted);

/// `line` without the mark that makes it a comment: #, %, ! or //.
[[nodiscard]] std::string_view uncommented(std::string_view line);

}  // namespace discwave
