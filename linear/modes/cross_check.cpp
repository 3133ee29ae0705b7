#include "linear/modes/cross_check.hpp"

#include <algorithm>
#include <cmath>

#include "linear/modes/mode.hpp"
#include "linear/modes/spectrum.hpp"

namespace discwave {
namespace {

std::optional<double> shot_lambda(const Column& column, const ModeName& name, double frequency) {
  try {
    return mode_at_frequency(column, name, frequency).lambda;
  } catch (const NoSuchMode&) {
    return std::nullopt;
  }
}

}  // namespace

CrossCheck cross_check(const Column& column, double frequency, int order) {
  CrossCheck check;
  for (const Parity parity : {Parity::even, Parity::odd}) {
    const Spectrum spectrum =
        spectrum_at_frequency(column, frequency, parity, {.lowest_index = -order, .highest_index = order});
    for (int index = -order; index <= order; ++index) {
      const ModeName name = branch_name(index, parity, frequency);
      const std::optional<double> shot = shot_lambda(column, name, frequency);
      const SpectralMode* spectral = spectrum.find(name);
      if (shot && spectral != nullptr) {
        ++check.compared;
        check.difference = std::max(
            check.difference, std::abs(*shot - spectral->lambda.value) / std::max(1.0, std::abs(*shot)));
      } else if (shot || spectral != nullptr) {
        check.unmatched.push_back(to_string(name));
      }
    }
  }
  return check;
}

}  // namespace discwave
