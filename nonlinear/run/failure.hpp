#pragma once

#include <string>

#include "linear/case/case.hpp"
#include "nonlinear/scheme/solver.hpp"

namespace discwave {

/// Says what went wrong in a solver that has just stopped, where, when, and what to try. All ranks call it.
[[nodiscard]] std::string describe_failure(const Case& setup, const Solver& solver);

}  // namespace discwave
