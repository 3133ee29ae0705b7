// The direct solution of the Galerkin equations. Each element is reduced to its faces, and each shell, from
// the inner wall outward, to its outer face; a sweep back from the outer wall then restores the rest.
#pragma once

#include <functional>

#include "linear/response/expansion.hpp"
#include "linear/response/medium.hpp"

namespace discwave::response {

/// The response of `medium` on `mesh`. `progress` is told the share that is done.
/// Throws NumericalError if the equations are singular.
[[nodiscard]] Expansion solve(const Medium& medium, const Mesh& mesh, int degree,
                              const std::function<void(double)>& progress);

}  // namespace discwave::response
