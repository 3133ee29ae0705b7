// The direct solution of the Galerkin equations. Each element is reduced to its faces, and each shell, from
// the inner wall outward, to its outer face; a sweep back from the outer wall then restores the rest.
#pragma once

#include <functional>
#include <span>

#include "linear/response/expansion.hpp"
#include "linear/response/medium.hpp"

namespace discwave::response {

/// Equations on a mesh whose elements share only the first 4 × `degree` of their unknowns: those on their
/// inner, outer, lower and upper faces. These are 0 on the walls, and in the mid-plane unless the solution is
/// `odd`.
struct ElementProblem {
  const Mesh& mesh;
  std::size_t degree;
  bool odd;
  std::function<ComplexField(std::size_t shell, std::size_t band)> system;  ///< as in elimination.hpp
  /// Is given each element's unknowns.
  std::function<void(std::size_t shell, std::size_t band, std::span<const std::complex<double>>)> take;
};
void solve(const ElementProblem& problem, const std::function<void(double)>& progress);

/// The response of `medium` on `mesh`. `progress` is told the share that is done.
/// Throws NumericalError if the equations are singular.
[[nodiscard]] Expansion solve(const Medium& medium, const Mesh& mesh, int degree,
                              const std::function<void(double)>& progress);

}  // namespace discwave::response
