#pragma once

#include "linear/case/case.hpp"

namespace discwave {

/// M_r/A₀ from the Airy or Fresnel solution of a thin disc: a first guess, good to about 25%, that takes
/// milliseconds. Throws InputError if the case has no forcing.
[[nodiscard]] double resonant_mach_per_amplitude(const Case& setup);

}  // namespace discwave
