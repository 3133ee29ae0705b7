// Figures as plain data, and their drawing by gnuplot. Fill them with designated initialisers:
//   Figure{.name = "flux", .panels = {{.x = {"r"}, .y = {formula("F / A_0^2")}, .series = {{"run", r,
//   flux}}}}}
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "linear/io/errors.hpp"
#include "linear/io/field.hpp"

namespace discwave {

/// UTF-8 text that is shown exactly as typed, whatever it holds.
struct Label {
  Label() = default;
  Label(std::string typed) : text(std::move(typed)) {}
  Label(const char* typed) : text(typed) {}

  std::string text;
  bool is_formula = false;
};

/// Our own text, in which `_`, `^` and braces make subscripts and superscripts, as in "q_{visc}".
[[nodiscard]] Label formula(std::string text);

struct Axis {
  Label label;  ///< name and unit
  bool log = false;
  std::optional<double> min;  ///< taken from the data if absent
  std::optional<double> max;
};

enum class Stroke { line, thin_line, points, line_points };

/// A curve. It breaks at a value that is not finite, or not positive on a logarithmic axis.
struct Series {
  Label label;  ///< empty: not in the legend
  std::vector<double> x;
  std::vector<double> y;
  Stroke stroke = Stroke::line;
  /// 0 to 6 count through the palette (Okabe & Ito 2008), and on round it. By default, the series' place in
  /// its panel; over a map, whichever of black and white stands out.
  std::optional<int> colour;
  /// 0 is solid, 1 to 5 are distinct dashes (and point shapes). By default it follows the colour.
  std::optional<int> dash;
};

inline constexpr int black = -1;  ///< further values of `Series::colour`
inline constexpr int grey = -2;
inline constexpr int white = -3;

/// A labelled vertical line at `from`, or a shaded band if `to` is given. It does not widen the axis.
struct Marker {
  Label label;
  double from = 0;
  std::optional<double> to;
};

enum class Projection {
  meridional,    ///< x = R = r sin θ and y = z = r cos θ
  scale_height,  ///< x = r and y = z/H, with H = εR
};

/// A field on the spherical grid, drawn in colour beneath the panel's series.
struct Map {
  std::vector<double> radius;  ///< rising, one for each row of `values`
  std::vector<double> theta;   ///< rising, one for each column
  Field values;
  Projection projection = Projection::meridional;
  double aspect_ratio = 0.1;  ///< ε, for `Projection::scale_height`
  /// Values beyond the range take its end colours. A logarithmic scale spans six decades unless told.
  Axis colour;
  bool diverging = false;  ///< for signed values: blue, white at zero, red
};

/// `automatic` takes the corner that hides the least, or the space to the right if none is free.
enum class Legend { automatic, top_left, top_right, bottom_left, bottom_right, outside, none };

struct Panel {
  Label title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::vector<Marker> markers;
  std::optional<Map> map;
  Legend legend = Legend::automatic;
  bool equal_scales = false;  ///< a unit is as long on y as on x: true geometry
};

struct Figure {
  std::string name;     ///< the stem of its files and its anchor in a page: letters, digits, '-' and '_'
  Label title;          ///< drawn above the panels
  std::string caption;  ///< shown beneath it in a page
  std::vector<Panel> panels;  ///< row by row
  int columns = 1;
  /// Height over width of one panel's cell. By default 0.45 in one column and 0.75 in several.
  std::optional<double> panel_shape;
};

/// gnuplot is not installed, or it failed.
class PlotError : public IoError {
 public:
  using IoError::IoError;
};

/// Whether the extension is .pdf, .png or .svg, in any letter case.
[[nodiscard]] bool is_figure_file(const std::filesystem::path& path);

/// Draws the figure into a file whose extension gives the format. The program is $DISCWAVE_GNUPLOT, or else
/// `gnuplot` on the PATH; no shell is involved. Throws InputError for another extension, PlotError, IoError.
void save_figure(const Figure& figure, const std::filesystem::path& path);

/// The figure's data, with the columns panel, series, x, y, value. `value` is filled for maps, of which a
/// regular sample of at most 20 000 zones is given.
[[nodiscard]] std::string figure_csv(const Figure& figure);

}  // namespace discwave
