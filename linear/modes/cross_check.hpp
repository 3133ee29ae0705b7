#pragma once

#include <string>
#include <vector>

#include "linear/disc/column.hpp"

namespace discwave {

struct CrossCheck {
  int compared = 0;
  double difference = 0;  ///< the greatest in λ, over the greater of |λ| and 1
  /// The modes that only one method found. Both name modes by counting, so one that is missed or doubled also
  /// shifts the names of the others, and shows in `difference`.
  std::vector<std::string> unmatched;
};

/// Holds shooting against the spectral method at ω/Ω = `frequency`, for both parities and every phase index
/// from −`order` to `order`.
[[nodiscard]] CrossCheck cross_check(const Column& column, double frequency, int order);

}  // namespace discwave
