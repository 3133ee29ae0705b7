#include "linear/modes/mode_file.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "linear/case/result_file.hpp"
#include "linear/io/files.hpp"
#include "linear/io/table.hpp"
#include "linear/io/text.hpp"
#include "linear/modes/eigenfunction.hpp"

namespace discwave {
namespace {

struct Quantity {
  const char* name;
  const char* description;
  double (*of)(const ModeSample&);
};

constexpr std::array<Quantity, 8> quantities{{
    {"velocity_r", "u_R, which is real, in units of ΩH",
     [](const ModeSample& at) { return at.wave.velocity_r.real(); }},
    {"velocity_phi", "u_φ/i, in units of ΩH",
     [](const ModeSample& at) { return at.wave.velocity_phi.imag(); }},
    {"velocity_z", "u_z/i, in units of ΩH", [](const ModeSample& at) { return at.wave.velocity_z.imag(); }},
    {"pressure", "p', which is real, in units of ρ_c Ω²H²",
     [](const ModeSample& at) { return at.wave.pressure.real(); }},
    {"density", "ρ', which is real, in units of ρ_c",
     [](const ModeSample& at) { return at.wave.density.real(); }},
    {"y1", "ξ_z √ρ, on the scale of y2", [](const ModeSample& at) { return at.y1; }},
    {"y2", "p'/√ρ, scaled so that its square integrates to 1", [](const ModeSample& at) { return at.y2; }},
    {"log_background_density", "ln(ρ/ρ_c) of the column",
     [](const ModeSample& at) { return at.gas.log_density; }},
}};

/// With cooling, the parts that would otherwise vanish.
constexpr std::array<Quantity, 5> imaginary_parts{{
    {"velocity_r_imaginary", "Im u_R", [](const ModeSample& at) { return at.wave.velocity_r.imag(); }},
    {"velocity_phi_imaginary", "Im(u_φ/i)",
     [](const ModeSample& at) { return -at.wave.velocity_phi.real(); }},
    {"velocity_z_imaginary", "Im(u_z/i)", [](const ModeSample& at) { return -at.wave.velocity_z.real(); }},
    {"pressure_imaginary", "Im p'", [](const ModeSample& at) { return at.wave.pressure.imag(); }},
    {"density_imaginary", "Im ρ'", [](const ModeSample& at) { return at.wave.density.imag(); }},
}};

std::vector<Quantity> quantities_in(const Column& column) {
  std::vector<Quantity> all(quantities.begin(), quantities.end());
  if (column.cools()) all.insert(all.end(), imaginary_parts.begin(), imaginary_parts.end());
  return all;
}

std::string extension(const std::filesystem::path& path) { return lower_case(path.extension().string()); }

void write_csv(const std::filesystem::path& path, const Column& column, std::span<const Mode> modes,
               std::span<const double> heights) {
  const auto written = quantities_in(column);
  std::vector<CsvCell> cells{"mode", "z"};
  for (const Quantity& quantity : written) cells.emplace_back(quantity.name);
  std::string table = csv_row(cells);
  for (const Mode& mode : modes) {
    for (const ModeSample& sample : eigenfunction(column, mode, heights)) {
      cells = {to_string(mode.name), sample.height};
      for (const Quantity& quantity : written) cells.emplace_back(quantity.of(sample));
      table += csv_row(cells);
    }
  }
  write_file(path, table);
}

void write_group(Hdf5Writer& file, const Column& column, const Mode& mode,
                 const std::vector<ModeSample>& samples) {
  const std::string group = "/modes/" + to_string(mode.name);
  for (const Quantity& quantity : quantities_in(column)) {
    std::vector<double> values(samples.size());
    std::ranges::transform(samples, values.begin(), quantity.of);
    if (std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
      file.profile(group + "/" + quantity.name, values, "/z", quantity.description);
    }
  }
  const auto attribute = [&](const std::string& name, double value, double error) {
    file.real_attribute(group, name, value);
    file.real_attribute(group, name + "_error", error);
  };
  attribute("frequency", mode.frequency, mode.error.frequency);
  attribute("wavenumber", mode.wavenumber, mode.error.wavenumber);
  attribute("lambda", mode.lambda, mode.error.lambda);
  attribute("group_velocity", mode.group_velocity, mode.error.group_velocity);
  attribute("attenuation", mode.attenuation, mode.error.attenuation);
  attribute("damping_rate", mode.damping_rate, mode.error.damping_rate);
}

}  // namespace

void require_mode_file(const std::filesystem::path& path) {
  if (extension(path) != ".csv" && extension(path) != ".h5" && extension(path) != ".hdf5") {
    throw InputError(path.string() + ": eigenfunctions are written as .csv or .h5");
  }
  require_writable_file(path);
}

void write_mode_file(const std::filesystem::path& path, const Case& setup, std::span<const Mode> modes,
                     std::span<const double> heights) {
  write_mode_file(path, setup, Column(setup), modes, heights);
}

void write_mode_file(const std::filesystem::path& path, const Case& setup, const Column& column,
                     std::span<const Mode> modes, std::span<const double> heights) {
  require_mode_file(path);
  if (extension(path) == ".csv") return write_csv(path, column, modes, heights);
  Hdf5Writer file(path);
  write_header(file, "modes", setup);
  file.axis("/z", heights, "height above the mid-plane, in units of H");
  for (const Mode& mode : modes) write_group(file, column, mode, eigenfunction(column, mode, heights));
  file.commit();
}

}  // namespace discwave
