#include "linear/io/units.hpp"

#include <cmath>
#include <map>
#include <string>

#include "linear/io/number.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

using Measure = Unit::Measure;

// In centimetres, as the IAU defines them.
constexpr double parsec = 3.0856775814913673e18;
constexpr double solar_radius = 6.957e10;

constexpr double kelvin_per_electronvolt = 1.602176634e-19 / 1.380649e-23;
constexpr double freezing_point = 273.15;

const std::map<std::string, Unit>& named_units() {
  static const auto units = [] {
    std::map<std::string, Unit> all;
    const auto add = [&](std::initializer_list<const char*> names, const Unit& unit) {
      for (const char* name : names) all.emplace(name, unit);
    };
    add({"", "code", "codeunits", "codeunit", "dimensionless", "none", "arb", "arbunits", "arbitrary",
         "arbitraryunits", "normalised", "normalized"},
        {});
    add({"cm"}, {Measure::centimetres});
    add({"m"}, {Measure::centimetres, 100});
    add({"km"}, {Measure::centimetres, 1e5});
    add({"au"}, {Measure::centimetres, astronomical_unit});
    add({"pc"}, {Measure::centimetres, parsec});
    add({"rsun", "rsol"}, {Measure::centimetres, solar_radius});
    add({"k", "kelvin", "degk"}, {Measure::kelvin});
    add({"ev"}, {Measure::kelvin, kelvin_per_electronvolt});
    add({"kev"}, {Measure::kelvin, 1e3 * kelvin_per_electronvolt});
    add({"c", "degc", "celsius", "℃"}, {Measure::kelvin, 1, freezing_point});
    add({"f", "degf", "fahrenheit", "℉"}, {Measure::kelvin, 5.0 / 9, freezing_point - 32 * 5.0 / 9});
    add({"h", "h0", "hp", "hc", "hg", "hgas", "hmid", "scaleheight", "scaleheights"},
        {Measure::scale_heights});
    add({"r"}, {Measure::radii});
    add({"r0", "rl", "rres", "rref"}, {Measure::reference_radii});
    add({"t0", "tc", "tm", "tmid", "tmidplane", "tz=0"}, {Measure::midplane_temperatures});
    add({"a0^2", "a02", "a0²", "a₀²", "a^2"}, {Measure::amplitudes_squared});
    return all;
  }();
  return units;
}

/// Removes a leading "1e10" or "10^10", and returns it; 1 if there is none.
double take_multiplier(std::string_view& text) {
  const bool power = text.starts_with("10^");
  std::string_view rest = text.substr(power ? 3 : 0);
  // The sign of an exponent counts, but "-" alone says that there is no unit.
  const auto number = take_number(rest);
  if (!number) return 1;
  text = rest;
  return power ? std::pow(10, *number) : *number;
}

}  // namespace

Unit parse_unit(std::string_view text) {
  // A leading stroke marks an index, as in T_c.
  if (text.starts_with('_')) return {Measure::unknown};
  std::string plain = lower_case(text);
  for (const std::string_view mark : {"°", "º", "degrees", " ", "_", "(", ")", "{", "}", "*"}) {
    for (std::size_t at = 0; (at = plain.find(mark)) != std::string::npos;) plain.erase(at, mark.size());
  }
  std::string_view rest = plain == "-" ? "" : std::string_view(plain);
  const double multiplier = take_multiplier(rest);
  std::string name(rest);
  std::erase(name, '.');
  const auto found = named_units().find(name);
  if (found == named_units().end() || !std::isnormal(multiplier) || multiplier < 0) return {Measure::unknown};
  return {found->second.measure, multiplier * found->second.factor, found->second.offset};
}

bool is_known_unit(std::string_view text) {
  const Measure measure = parse_unit(text).measure;
  return measure != Measure::unknown &&
         (measure != Measure::unstated || lower_case(text).starts_with("code"));
}

}  // namespace discwave
