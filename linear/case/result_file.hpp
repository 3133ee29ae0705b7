// What every kind of result file shares: the root attributes and /profiles.
#pragma once

#include <string>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/io/hdf5.hpp"

namespace discwave {

inline constexpr int format_version = 1;

/// Means over time, against spherical radius. Each is as long as `radius`, or empty where a result lacks it.
struct Profiles {
  std::vector<double> radius;
  std::vector<double> flux;  ///< energy flux through the sphere, positive outward (Bate et al., eq. 7)
  std::vector<double> midplane_mach;  ///< mean of |v|/c (eq. 6), with v the velocity in the meridional plane
  std::vector<double> peak_height;    ///< z/H, with H = εR, of the greatest wave energy density
  std::vector<double> peak_mach;      ///< mean Mach number at that height
  std::vector<double> wavenumber;     ///< kH
  std::vector<double> dissipation;    ///< viscous heating per unit r
};

/// Writes the root attributes `format_version`, `program_version`, `case`, `case_name` and `kind`
/// ("run", "import", "wave", "response", "checkpoint", …).
void write_header(Hdf5Writer& file, const std::string& kind, const Case& setup);

struct Header {
  std::string kind;
  Case setup;
};

/// Throws InputError if the file is not one of discwave's, or is of a later format.
[[nodiscard]] Header read_header(const Hdf5Reader& file);

/// Writes /profiles; "/profiles/radius" is the axis of further profiles. Throws NumericalError on a
/// non-finite value.
void write_profiles(Hdf5Writer& file, const Profiles& profiles);

[[nodiscard]] Profiles read_profiles(const Hdf5Reader& file);

}  // namespace discwave
