// RADMC-3D's text files. amr_grid.inp holds: the format (1), the style of the grid (0: regular), its
// coordinates (100 to 199: spherical), a flag, three flags for the directions in use, three counts of cells,
// and then the faces in r (cm), θ and φ. A file of values holds the format, the counts of cells and of dust
// species, and then each species in turn, with r varying fastest and φ slowest.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/case/disc_samples.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/field.hpp"
#include "linear/io/limits.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

namespace fs = std::filesystem;

class Numbers {
 public:
  explicit Numbers(const fs::path& path)
      : source_(path.string()), text_(read_text(path, limits::disc_table_bytes)) {}

  /// `what` names it for a message.
  double next(const char* what) {
    constexpr const char* blanks = " \t\n,";
    start_ = text_.find_first_not_of(blanks, end_);
    if (start_ == std::string::npos)
      throw InputError(fmt::format("{}: the file ends before {}", source_, what));
    end_ = std::min(text_.find_first_of(blanks, start_), text_.size());
    const std::string_view word = std::string_view(text_).substr(start_, end_ - start_);
    const auto value = parse_number(word);
    if (!value) fail(fmt::format("{} is {}, which is not a finite number", what, excerpt(word)));
    return *value;
  }

  std::size_t count(const char* what) {
    const double value = next(what);
    if (value < 1 || value > 1e9 || value != std::round(value))
      fail(fmt::format("{} cannot be {}", what, value));
    return static_cast<std::size_t>(value);
  }

  std::vector<double> faces(std::size_t cells, const char* what) {
    std::vector<double> values{next(what)};
    while (values.size() <= cells) {
      values.push_back(next(what));
      if (values.back() <= values[values.size() - 2] || values.front() < 0)
        fail(fmt::format("{} must rise from 0 or more", what));
    }
    return values;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    const auto line = std::ranges::count(std::string_view(text_).substr(0, start_), '\n') + 1;
    throw InputError(fmt::format("{}, line {}: {}", source_, line, cause));
  }

 private:
  std::string source_;
  std::string text_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
};

struct SphericalGrid {
  std::vector<double> radius;  ///< of the faces
  std::vector<double> theta;
  std::size_t sectors = 1;
};

SphericalGrid read_grid(const fs::path& path) {
  Numbers file(path);
  if (file.next("the format") != 1) file.fail("the format is not 1");
  if (file.next("the style of the grid") != 0)
    file.fail("the grid is refined, and only a regular one (style 0) is read");
  if (const double system = file.next("the coordinate system"); system < 100 || system >= 200)
    file.fail("the coordinates are not spherical (100 to 199)");
  for (int flag = 0; flag < 4; ++flag) file.next("the flags of the grid");
  const std::size_t radii = file.count("the number of cells in r");
  const std::size_t angles = file.count("the number of cells in θ");
  const std::size_t sectors = file.count("the number of cells in φ");
  if (radii * angles > limits::disc_table_rows)
    file.fail(
        fmt::format("the grid has more cells in r and θ than the limit of {}", limits::disc_table_rows));
  return {file.faces(radii, "the faces in r"), file.faces(angles, "the faces in θ"), sectors};
}

/// One species of a file of values, averaged over φ.
Field read_species(const fs::path& path, const SphericalGrid& grid, const std::string& chosen,
                   const char* key) {
  Numbers file(path);
  Field mean(grid.radius.size() - 1, grid.theta.size() - 1);
  if (file.next("the format") != 1) file.fail("the format is not 1");
  const std::size_t cells = mean.values().size() * grid.sectors;
  if (file.count("the number of cells") != cells)
    file.fail(fmt::format("amr_grid.inp has {} cells, and this file another number", cells));
  const std::size_t species = file.count("the number of species");
  const double number = chosen.empty() ? 1 : parse_number(chosen).value_or(0);
  if (number < 1 || number > static_cast<double>(species))
    file.fail(fmt::format("{} = {} must be the number of a dust species, from 1 to {}", key, excerpt(chosen),
                          species));
  for (std::size_t skipped = (static_cast<std::size_t>(number) - 1) * cells; skipped > 0; --skipped)
    file.next("a cell's value");
  for (std::size_t cell = 0; cell < cells; ++cell)
    mean(cell % mean.rows(), cell / mean.rows() % mean.columns()) +=
        file.next("a cell's value") / static_cast<double>(grid.sectors);
  return mean;
}

}  // namespace

bool is_radmc_model(const fs::path& path) {
  std::error_code error;
  return path.filename() == "amr_grid.inp" || fs::exists(path / "amr_grid.inp", error) ||
         (path.filename() == "dust_temperature.dat" &&
          fs::exists(path.parent_path() / "amr_grid.inp", error));
}

DiscSamples read_radmc_model(const DiscSettings& disc) {
  const fs::path folder = fs::is_directory(disc.table) ? disc.table : disc.table.parent_path();
  const SphericalGrid grid = read_grid(folder / "amr_grid.inp");
  const fs::path source = folder / "dust_temperature.dat";
  const Field temperature = read_species(source, grid, disc.temperature_column, "disc.temperature_column");
  // Dust settles, so its density stands for that of the gas only on request.
  const bool has_density = !disc.density_column.empty() && lower_case(disc.density_column) != "none";
  const Field density = has_density ? read_species(folder / "dust_density.inp", grid, disc.density_column,
                                                   "disc.density_column")
                                    : Field(temperature.rows(), temperature.columns());
  DiscSamples samples{
      .source = source.string(),
      .note = fmt::format("the temperature is that of dust species {}{}{}",
                          disc.temperature_column.empty() ? "1" : disc.temperature_column,
                          grid.sectors > 1 ? ", averaged over φ" : "",
                          has_density ? "; the density that of species " + disc.density_column : ""),
      .spherical = true,
      .unit = 1};
  for (std::size_t i = 0; i < temperature.rows(); ++i) {
    if (grid.radius[i] == 0) continue;
    DiscSamples::Line& line =
        samples.lines.emplace_back(DiscSamples::Line{std::sqrt(grid.radius[i] * grid.radius[i + 1])});
    for (std::size_t j = 0; j < temperature.columns(); ++j)
      line.points.push_back({std::abs(1 / std::tan((grid.theta[j] + grid.theta[j + 1]) / 2)),
                             temperature(i, j), density(i, j)});
    std::ranges::stable_sort(line.points, {}, &DiscSamples::Point::slope);
  }
  return samples;
}

}  // namespace discwave
