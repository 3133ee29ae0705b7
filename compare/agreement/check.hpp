#pragma once

#include <string>

namespace discwave {

/// A measured value held against an expected one.
struct Check {
  std::string name;
  double measured = 0;
  double expected = 0;
  double tolerance = 0;  ///< on |measured − expected|
  bool passed = false;
  std::string source;  ///< where the expected value and the tolerance come from
};

/// A check that passes if |measured − expected| ≤ tolerance; one of NaN fails.
[[nodiscard]] Check check_near(std::string name, double measured, double expected, double tolerance,
                               std::string source);

}  // namespace discwave
