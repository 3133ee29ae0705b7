#pragma once

#include <nlohmann/json.hpp>

#include "compare/agreement/check.hpp"
#include "linear/commands/command.hpp"

namespace discwave {

/// One item of the `checks` of a command's JSON.
[[nodiscard]] inline Json check_json(const Check& check) {
  return {{"name", check.name},           {"measured", check.measured}, {"expected", check.expected},
          {"tolerance", check.tolerance}, {"passed", check.passed},     {"source", check.source}};
}

}  // namespace discwave
