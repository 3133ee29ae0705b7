// The code's units, in which GM = 1 and R = 1 is `disc.reference_radius`, in those of an observer.
#pragma once

#include <optional>
#include <string>

#include "linear/case/case.hpp"

namespace discwave {

/// What a value of 1 stands for.
struct PhysicalUnits {
  double au;
  double years;
  double metres_per_second;
  double kelvin;  ///< of p/ρ
};

/// None unless the case gives `disc.reference_radius`.
[[nodiscard]] std::optional<PhysicalUnits> physical_units(const DiscSettings& disc);

/// " (61 au)" and the like, to follow a number in the code's units; empty if the case has no physical ones.
[[nodiscard]] std::string in_au(const DiscSettings& disc, std::optional<double> length);
[[nodiscard]] std::string in_years(const DiscSettings& disc, double time);
[[nodiscard]] std::string in_metres_per_second(const DiscSettings& disc, double speed);

/// A line that gives all three, or else nothing.
[[nodiscard]] std::string units_sentence(const DiscSettings& disc);

}  // namespace discwave
