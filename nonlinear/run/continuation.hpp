// Whether a run of one case can go on as a run of another.
#pragma once

#include <cstdint>
#include <string>

#include "linear/case/case.hpp"

namespace discwave {

/// Why a run of `stored`, which has begun `beats` beats, cannot go on as a run of `wanted`; empty if it can.
/// It can if the cases are the same, or if only `time.*` has grown and the new average lies ahead.
[[nodiscard]] std::string obstacle_to_continuing(const Case& stored, std::int64_t beats, const Case& wanted);

}  // namespace discwave
