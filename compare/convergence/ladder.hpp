// The results of one physical problem on several grids and with several schemes.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "nonlinear/diagnostics/result.hpp"

namespace discwave {

struct Rung {
  std::filesystem::path file;  ///< where the fields are, if anywhere
  RunResult result;            ///< the profiles are enough

  [[nodiscard]] int zones() const { return result.setup.grid.radial_zones; }
  /// Such as "578×183".
  [[nodiscard]] std::string grid() const;
  /// The flux over A₀², so that runs whose amplitudes were found separately can be laid over each other.
  [[nodiscard]] std::vector<double> scaled_flux() const;
};

/// Rungs that differ in their zones alone, the coarsest first.
struct Refinement {
  std::string label;  ///< the settings that tell it from the others, such as "q_visc = 4"
  std::vector<Rung> rungs;

  [[nodiscard]] const Rung& finest() const { return rungs.back(); }
  /// What stands for the resolution of a rung: its radial zones, or the geometric mean of its two counts if
  /// some rungs differ in the polar one alone.
  [[nodiscard]] double resolution(std::size_t rung) const;
};

/// Sorts rungs into refinements. The one with the most grids comes first, or the earliest of those.
/// Throws InputError if two rungs solve different problems or have the same settings, or if one is not
/// forced.
[[nodiscard]] std::vector<Refinement> refinements_of(std::vector<Rung> rungs);

/// Whether two cases have the same settings but for their zones, their amplitude and q_visc.
[[nodiscard]] bool alike_but_for_viscosity(const Case& one, const Case& other);

/// The "section.key = value" settings of `setup`, among those that define the physical problem, that some of
/// `others` do not share.
[[nodiscard]] std::string problem_label(const Case& setup, const std::vector<Case>& others);

}  // namespace discwave
