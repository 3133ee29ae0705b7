// The units that the header of a table may state.
#pragma once

#include <string_view>

namespace discwave {

inline constexpr double astronomical_unit = 1.495978707e13;  ///< in centimetres

/// A value v in the table stands for `factor` · v + `offset` of the `measure`.
struct Unit {
  enum class Measure {
    unstated,  ///< no unit, or one such as "code" or "1e-3" that names nothing physical
    centimetres,
    kelvin,
    scale_heights,
    radii,  ///< the local radius, as in z/r
    reference_radii,
    midplane_temperatures,
    amplitudes_squared,
    unknown
  };
  Measure measure = Measure::unstated;
  double factor = 1;
  double offset = 0;
};

/// Reads "AU", "1e10 cm", "10^3 K" or "°C". Letter case does not count.
[[nodiscard]] Unit parse_unit(std::string_view text);

/// Whether `text` names a unit, as against nothing or a bare number.
[[nodiscard]] bool is_known_unit(std::string_view text);

}  // namespace discwave
