// The part of a table of T(R, z) that a case's wedge needs, in the code's units.
#pragma once

#include <array>

#include "linear/case/disc_samples.hpp"

namespace discwave {

/// In scale heights, where a table goes as high.
inline constexpr double automatic_wall = 8;

struct WedgeSamples {
  std::vector<DiscSamples::Line> lines;  ///< with R = 1 at the reference radius, and p/ρ as the temperature
  bool spherical = false;
  bool has_density = false;
  bool density_is_midplane = false;  ///< every height repeats the mid-plane's
  double aspect_ratio = 0;           ///< at R = 1, from the lowest points as they stand
  double least_aspect_ratio = 0;
  std::array<double, 2> range{};  ///< the R that the disc must span
  double top = 0;                 ///< and its z/R

  /// The R of a point of a line.
  [[nodiscard]] double cylindrical(const DiscSamples::Line& line, double slope) const;
};

/// Turns the case's `reference_radius` into au. Throws InputError if it has none, if the table does not cover
/// the wedge, or if a temperature there is not positive.
[[nodiscard]] WedgeSamples wedge_samples(Case& setup, const DiscSamples& samples);

}  // namespace discwave
