#pragma once

#include "linear/case/case.hpp"

namespace discwave {

/// What "auto" means for each key of [atmosphere]. Needs the disc and the wall of `setup`.
[[nodiscard]] AtmosphereSettings automatic_atmosphere(const Case& setup);

}  // namespace discwave
