#include "linear/case/physical_units.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "linear/io/text.hpp"
#include "linear/io/units.hpp"

namespace discwave {
namespace {

// In SI units: the IAU's nominal GM of the Sun, the Julian year, and CODATA's k/m_u.
constexpr double solar_gravity = 1.3271244e20;
constexpr double year = 365.25 * 86400;
constexpr double gas_constant = 1.380649e-23 / 1.66053906660e-27;

/// Three digits, without an exponent in the usual range.
std::string rounded(double value) {
  return fmt::format("{:g}", parse_number(fmt::format("{:.3g}", value)).value_or(value));
}

}  // namespace

std::optional<PhysicalUnits> physical_units(const DiscSettings& disc) {
  if (!(disc.reference_radius > 0)) return std::nullopt;
  const double metres = disc.reference_radius * astronomical_unit / 100;
  const double speed = std::sqrt(solar_gravity * disc.star_mass / metres);
  return PhysicalUnits{disc.reference_radius, metres / speed / year, speed,
                       speed * speed * disc.molecular_weight / gas_constant};
}

std::string in_au(const DiscSettings& disc, std::optional<double> length) {
  const auto units = physical_units(disc);
  return units && length ? " (" + rounded(*length * units->au) + " au)" : "";
}

std::string in_years(const DiscSettings& disc, double time) {
  const auto units = physical_units(disc);
  return units ? " (" + rounded(time * units->years) + " years)" : "";
}

std::string in_metres_per_second(const DiscSettings& disc, double speed) {
  const auto units = physical_units(disc);
  return units ? " (" + rounded(speed * units->metres_per_second) + " m/s)" : "";
}

std::string units_sentence(const DiscSettings& disc) {
  const auto units = physical_units(disc);
  if (!units) return "";
  return fmt::format("r = 1 is {} au. An orbit there takes 2π ({} years), at a speed of 1 ({} m/s).\n",
                     rounded(units->au), rounded(2 * std::numbers::pi * units->years),
                     rounded(units->metres_per_second));
}

}  // namespace discwave
