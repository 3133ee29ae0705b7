// The solution to a known accuracy. The mesh is refined, at a low degree, where the filter takes most; the
// equations are then solved on it at a higher degree, and the two solutions are compared.
#pragma once

#include <array>
#include <vector>

#include "linear/io/monitor.hpp"
#include "linear/response/expansion.hpp"

namespace discwave::response {

struct Refined {
  Expansion coarse;
  Expansion fine;
  double peak_flux = 0;
  std::vector<double> shell_error;         ///< of the flux of `fine`, over `peak_flux`
  double error = 0;                        ///< the greatest of those
  double filtered = 0;                     ///< the power that the filter takes from `fine`, over `peak_flux`
  std::array<double, 2> filtered_range{};  ///< the radii between which it takes nine tenths of that
};

/// The errors are those within `range` of radii. Throws NumericalError if the first mesh is already too
/// large.
[[nodiscard]] Refined solve_refined(const Medium& medium, std::array<double, 2> range, double resolution,
                                    const Monitor& monitor);

}  // namespace discwave::response
