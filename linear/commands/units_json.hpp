#pragma once

#include <nlohmann/json.hpp>

#include "linear/case/physical_units.hpp"
#include "linear/commands/command.hpp"

namespace discwave {

/// What a length, a time and a speed of 1 stand for; null if the case has no physical units.
inline Json units_json(const DiscSettings& disc) {
  const auto units = physical_units(disc);
  if (!units) return {};
  return {{"au", units->au}, {"years", units->years}, {"metres_per_second", units->metres_per_second}};
}

}  // namespace discwave
