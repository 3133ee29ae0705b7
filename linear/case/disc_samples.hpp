// A whole disc as a file gives it: temperatures, and perhaps densities, in physical units.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "linear/case/case.hpp"

namespace discwave {

struct DiscSamples {
  struct Point {
    double slope;        ///< |z|/R
    double temperature;  ///< in kelvin
    double density;      ///< in any unit; 0 if there is none
  };
  /// The points at one radius, from the mid-plane up.
  struct Line {
    double radius;  ///< in the file's unit
    std::vector<Point> points;
  };

  std::string source;       ///< what messages call the file
  std::string note;         ///< which columns were read, and how
  std::vector<Line> lines;  ///< from the inside out
  bool spherical = false;   ///< whether a line has one r, and not one R
  double unit = 0;          ///< of the radii, in centimetres
};

/// Reads `disc.table`, and leaves in `disc` the columns that were used. None if the file holds a single
/// column of the disc. Throws InputError with the file, the line and the cause.
[[nodiscard]] std::optional<DiscSamples> read_disc_samples(DiscSettings& disc);

/// Whether `path` is RADMC-3D's amr_grid.inp or dust_temperature.dat, or a folder that holds the first.
[[nodiscard]] bool is_radmc_model(const std::filesystem::path& path);

/// Reads both files: text, on a regular spherical grid. Temperatures are averaged over φ.
/// `disc.temperature_column` numbers the dust species, and `disc.density_column` that of dust_density.inp.
[[nodiscard]] DiscSamples read_radmc_model(const DiscSettings& disc);

}  // namespace discwave
