// The parts of a column's heading, such as "log10(T/K)": a name, a unit and a logarithm.
#pragma once

#include <string>
#include <string_view>

#include "linear/io/table.hpp"

namespace discwave {

/// How well a heading names a wanted column.
struct Likeness {
  /// 0: not at all. The name beats an alias, and either beats a logarithm or a form like "z_cm".
  int rank = 0;
  Heading heading;
};

[[nodiscard]] Likeness likeness(const std::string& written, const WantedColumn& column);

/// `heading` with the unit and logarithm of `cell`, which stands below it, unless it states its own.
[[nodiscard]] Heading with_unit_below(Heading heading, std::string_view cell);

}  // namespace discwave
