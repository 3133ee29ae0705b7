#include "linear/case/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "linear/io/built_in.hpp"
#include "linear/io/errors.hpp"

namespace discwave {
namespace {

struct Dataset {
  const char* name;
  std::vector<double> Profiles::*values;
  const char* description;
};

constexpr Dataset radius_axis{"/profiles/radius", &Profiles::radius, "spherical radius r, with GM = 1"};

constexpr std::array<Dataset, 6> along_radius{{
    {"/profiles/flux", &Profiles::flux, "mean energy flux through the sphere of radius r, positive outward"},
    {"/profiles/midplane_mach", &Profiles::midplane_mach,
     "mean Mach number of the meridional flow in the mid-plane"},
    {"/profiles/peak_height", &Profiles::peak_height, "z/H of the greatest wave energy density"},
    {"/profiles/peak_mach", &Profiles::peak_mach,
     "mean Mach number at the height of the greatest wave energy"},
    {"/profiles/wavenumber", &Profiles::wavenumber, "radial wavenumber kH"},
    {"/profiles/dissipation", &Profiles::dissipation, "mean viscous heating per unit r"},
}};

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

const std::vector<double>& finite_values(const Profiles& profiles, const Dataset& dataset) {
  if (!all_finite(profiles.*dataset.values)) {
    throw NumericalError(fmt::format("{} is not finite everywhere, so no result was written", dataset.name));
  }
  return profiles.*dataset.values;
}

std::vector<double> read_column(const Hdf5Reader& file, const Dataset& dataset) {
  auto values = file.values(dataset.name);
  if (file.shape(dataset.name) != std::vector{values.size()} ||
      file.shape(radius_axis.name) != std::vector{values.size()}) {
    throw InputError(
        fmt::format("{}: {} must hold one value for each radius", file.path().string(), dataset.name));
  }
  if (!all_finite(values)) {
    throw InputError(
        fmt::format("{}: {} holds a value that is not finite", file.path().string(), dataset.name));
  }
  return values;
}

}  // namespace

void write_header(Hdf5Writer& file, const std::string& kind, const Case& setup) {
  file.integer_attribute("/", "format_version", format_version);
  file.text_attribute("/", "program_version", std::string(program_version()));
  file.text_attribute("/", "kind", kind);
  file.text_attribute("/", "case_name", setup.name);
  file.text_attribute("/", "case", to_toml(setup));
}

Header read_header(const Hdf5Reader& file) {
  const std::string path = file.path().string();
  if (!file.has_attribute("/", "format_version") || !file.has_attribute("/", "case")) {
    throw InputError(path +
                     ": this is not one of discwave's files, since it lacks the attribute format_version or "
                     "case; `discwave import` converts the output of other codes");
  }
  const auto version = file.integer_attribute("/", "format_version");
  if (version < 1 || version > format_version) {
    throw InputError(
        fmt::format("{}: the file has format version {}, and discwave {} reads versions up to {}", path,
                    version, program_version(), format_version));
  }
  Header header{file.text_attribute("/", "kind"), parse_case(file.text_attribute("/", "case"), path)};
  header.setup.name = file.has_attribute("/", "case_name") ? file.text_attribute("/", "case_name")
                                                           : file.path().stem().string();
  return header;
}

void write_profiles(Hdf5Writer& file, const Profiles& profiles) {
  file.axis(radius_axis.name, finite_values(profiles, radius_axis), radius_axis.description);
  for (const Dataset& dataset : along_radius) {
    const auto& values = finite_values(profiles, dataset);
    if (!values.empty()) file.profile(dataset.name, values, radius_axis.name, dataset.description);
  }
}

Profiles read_profiles(const Hdf5Reader& file) {
  Profiles profiles{.radius = read_column(file, radius_axis)};
  if (std::ranges::adjacent_find(profiles.radius, std::greater_equal{}) != profiles.radius.end()) {
    throw InputError(
        fmt::format("{}: {} must rise from each value to the next", file.path().string(), radius_axis.name));
  }
  for (const Dataset& dataset : along_radius) {
    if (file.has(dataset.name)) profiles.*dataset.values = read_column(file, dataset);
  }
  return profiles;
}

}  // namespace discwave
