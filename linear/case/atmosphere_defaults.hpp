#pragma once

#include "linear/case/case.hpp"

namespace discwave {

/// What "auto" means for the ambient gas and the sponge. Needs the disc, forcing and grid of `setup`.
[[nodiscard]] AtmosphereSettings automatic_atmosphere(const Case& setup);

}  // namespace discwave
