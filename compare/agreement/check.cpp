#include "compare/agreement/check.hpp"

#include <cmath>

namespace discwave {

Check check_near(std::string name, double measured, double expected, double tolerance, std::string source) {
  const bool passed = std::abs(measured - expected) <= tolerance;
  return {std::move(name), measured, expected, tolerance, passed, std::move(source)};
}

}  // namespace discwave
