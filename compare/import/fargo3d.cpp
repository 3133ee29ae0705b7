#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "compare/import/formats.hpp"
#include "compare/import/raw_file.hpp"
#include "linear/io/text.hpp"

namespace discwave::fargo3d {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view density_name = "gasdens";

/// The digits of gasdens12.dat; none for any other file.
std::optional<std::string> output_number(const fs::path& path) {
  const std::string stem = path.stem().string();
  if (!stem.starts_with(density_name) || stem.ends_with("_2d")) return std::nullopt;
  std::string digits = stem.substr(density_name.size());
  if (path.extension() != ".dat" || digits.empty() ||
      digits.find_first_not_of("0123456789_") != std::string::npos)
    return std::nullopt;
  if (digits.find('_') != std::string::npos)
    refuse_file(path, "it holds the part of one process; run FARGO3D so that it merges its output, with -m");
  return digits;
}

/// What the text files beside a density say of it.
class Description {
 public:
  explicit Description(const fs::path& density)
      : density_(density), number_(output_number(density).value_or("")), parameters_(file("variables.par")) {
    for (const auto& words : words_by_line(parameters_)) {
      if (words.size() > 1) values_[words[0]] = words[1];
    }
    const fs::path own = density.parent_path() / ("summary" + number_ + ".dat");
    summary_ = fs::exists(own) ? own : file("summary0.dat");
    for (const auto& words : words_by_line(summary_)) {
      if (words[0].starts_with("-D")) options_.insert(words.begin(), words.end());
      if (words.size() > 5 && words[0] == "OUTPUT" && words[1] == number_)
        stated_time_ = number_in(summary_, words[5]);
    }
  }

  [[nodiscard]] fs::path file(const std::string& name) const {
    fs::path path = density_.parent_path() / name;
    if (!fs::exists(path)) refuse_file(density_, fmt::format("FARGO3D's {} must stand beside it", name));
    return path;
  }
  [[nodiscard]] fs::path array(const std::string& name) const {
    return file("gas" + name + number_ + ".dat");
  }
  [[nodiscard]] bool built_with(const std::string& option) const { return options_.contains("-D" + option); }
  [[nodiscard]] double number(const std::string& name) const { return number_in(parameters_, word(name)); }
  [[nodiscard]] std::size_t zones(const std::string& name) const { return zones_in(parameters_, word(name)); }

  /// From the interval between outputs, since the summary gives six digits only. Those must agree.
  [[nodiscard]] double time() const {
    const double time = number_in(density_, number_) * number("NINTERM") * number("DT");
    if (stated_time_ && std::abs(*stated_time_ - time) > 1e-5 * time) {
      refuse_file(summary_,
                  fmt::format("it gives the time {:g}, but DT and NINTERM of variables.par give {:g}; "
                              "they must not change in the course of a run",
                              *stated_time_, time));
    }
    return time;
  }

  void require_gas(double gamma) const {
    if (!built_with("SPHERICAL")) {
      refuse_file(summary_, fmt::format("its geometry is {}, but it must be spherical",
                                        built_with("CYLINDRICAL") ? "cylindrical"
                                        : built_with("CARTESIAN") ? "Cartesian"
                                                                  : "unknown"));
    }
    if (!built_with("Y") || !built_with("Z")) refuse_file(summary_, "its grid must extend in both Y and Z");
    if (!built_with("ADIABATIC")) refuse_file(summary_, "the gas must be ADIABATIC");
    constexpr double rounding = 1e-4;
    if (std::abs(number("GAMMA") - gamma) > rounding)
      refuse_file(parameters_, fmt::format("GAMMA is {:g}, but disc.gamma is {:g}", number("GAMMA"), gamma));
  }

 private:
  [[nodiscard]] const std::string& word(const std::string& name) const {
    if (!values_.contains(name)) refuse_file(parameters_, "it does not give " + name);
    return values_.at(name);
  }

  fs::path density_;
  std::string number_;
  fs::path parameters_;
  fs::path summary_;
  std::map<std::string, std::string> values_;
  std::set<std::string> options_;
  std::optional<double> stated_time_;
};

std::vector<double> domain_centres(const fs::path& path, std::size_t zones) {
  constexpr std::size_t ghosts = 3;
  const auto lines = words_by_line(path);
  if (lines.size() != zones + 1 + 2 * ghosts) {
    refuse_file(path,
                fmt::format("the file is truncated, or of another run: it has {} faces, but {} zones and "
                            "their ghosts have {}",
                            lines.size(), zones, zones + 1 + 2 * ghosts));
  }
  std::vector<double> faces;
  for (std::size_t n = 0; n <= zones; ++n) faces.push_back(number_in(path, lines[ghosts + n][0]));
  return centres_between(faces);
}

/// The mean of the two faces of each zone along r (`axis` 0) or θ. The last face is not stored: it is a wall.
Field centred(Field velocity, std::size_t axis) {
  for (std::size_t i = 0; i < velocity.rows(); ++i) {
    for (std::size_t j = 0; j < velocity.columns(); ++j) {
      const std::size_t row = i + 1 - axis;
      const std::size_t column = j + axis;
      const bool stored = row < velocity.rows() && column < velocity.columns();
      velocity(i, j) = (velocity(i, j) + (stored ? velocity(row, column) : 0)) / 2;
    }
  }
  return velocity;
}

}  // namespace

bool owns(const fs::path& path) {
  if (path.filename() == "variables.par") return true;
  return path.extension() == ".dat" &&
         (path.stem().string().starts_with(density_name) || fs::exists(path.parent_path() / "variables.par"));
}

std::optional<double> time_of(const fs::path& path) {
  if (!output_number(path)) return std::nullopt;
  return Description(path).time();
}

Snapshot read(const fs::path& path, double gamma) {
  const Description run(path);
  run.require_gas(gamma);
  const Extents zones{run.zones("NY"), run.zones("NZ"), run.zones("NX")};
  const NumberFormat format{run.built_with("FLOAT") ? sizeof(float) : sizeof(double)};
  const auto field = [&](const std::string& name) {
    RawFile file(run.array(name));
    const std::size_t count = zones[0] * zones[1] * zones[2];
    file.require_size(
        count * format.bytes,
        fmt::format("the {}×{}×{} zones of variables.par, without ghosts,", zones[2], zones[0], zones[1]));
    return azimuthal_mean(
        name == "dens" ? file.densities(0, count, format) : file.reals(0, count, format, name), zones,
        {zones[2], zones[2] * zones[0], 1});
  };
  Snapshot snapshot{.radius = domain_centres(run.file("domain_y.dat"), zones[0]),
                    .theta = domain_centres(run.file("domain_z.dat"), zones[1]),
                    .density = field("dens"),
                    .pressure = field("energy"),
                    .velocity_r = centred(field("vy"), 0),
                    .velocity_theta = centred(field("vz"), 1)};
  for (double& energy : snapshot.pressure.values()) energy *= gamma - 1;
  if (!run.built_with("X")) return snapshot;

  snapshot.velocity_phi = field("vx");
  const double frame = run.number("OMEGAFRAME");
  for (std::size_t i = 0; i < zones[0]; ++i) {
    for (std::size_t j = 0; j < zones[1]; ++j)
      snapshot.velocity_phi(i, j) += frame * snapshot.radius[i] * std::sin(snapshot.theta[j]);
  }
  return snapshot;
}

}  // namespace discwave::fargo3d
