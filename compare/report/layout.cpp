#include "compare/report/layout.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "compare/report/raster.hpp"

namespace discwave {
namespace {

constexpr double gap = 8;
constexpr double colour_bar_width = 14;

void require_matching_sizes(const Panel& panel) {
  for (const Series& series : panel.series) {
    if (series.x.size() != series.y.size()) {
      throw std::invalid_argument("x and y differ in length in the curve \"" + series.label.text + '"');
    }
  }
  if (panel.map && (panel.map->values.rows() != panel.map->radius.size() ||
                    panel.map->values.columns() != panel.map->theta.size())) {
    throw std::invalid_argument("the map \"" + panel.map->colour.label.text + "\" does not match its grid");
  }
}

/// A map alone sets the ranges of its panel. Otherwise y follows the points that lie within the range of x.
void fit_scales(const Panel& panel, PanelLayout& layout) {
  std::vector<double> xs;
  std::vector<double> ys;
  bool has_points = false;
  if (panel.map && !panel.map->values.empty()) {
    for (std::size_t row = 0; row < panel.map->radius.size(); ++row) {
      const std::size_t last = panel.map->theta.size() - 1;
      for (const std::size_t column : {std::size_t{0}, last / 2, last}) {
        const auto [x, y] = project(*panel.map, row, column);
        xs.push_back(x);
        ys.push_back(y);
      }
    }
    layout.colour.scale = colour_scale(*panel.map);
  } else {
    for (const Series& series : panel.series) {
      xs.insert(xs.end(), series.x.begin(), series.x.end());
      ys.insert(ys.end(), series.y.begin(), series.y.end());
      has_points = has_points || series.stroke == Stroke::points || series.stroke == Stroke::line_points;
    }
  }
  layout.x.scale = fit_scale(panel.x, xs, has_points ? 0.06 : 0);
  for (std::size_t point = 0; point < xs.size(); ++point) {
    if (!(std::abs(layout.x.scale.share(xs[point]) - 0.5) < 0.501)) ys[point] = NAN;
  }
  layout.y.scale = fit_scale(panel.y, ys, panel.map ? 0 : 0.06);
}

void choose_ticks(AxisLayout& axis, double most) {
  axis.ticks = ticks(axis.scale, most);
  axis.tick_width = 0;
  for (const Tick& tick : axis.ticks) axis.tick_width = std::max(axis.tick_width, text_width(tick.label));
}

Box legend_size(const Panel& panel) {
  Box box;
  if (panel.legend == Legend::none) return box;
  for (const Series& series : panel.series) {
    box.width = std::max(box.width, legend_sample + text_width(series.label) + gap);
    box.height += text_height(series.label);
  }
  return box;
}

Box in_corner(Box legend, const Box& frame, Legend corner) {
  const bool left = corner == Legend::top_left || corner == Legend::bottom_left;
  const bool top = corner == Legend::top_left || corner == Legend::top_right;
  legend.left = left ? frame.left + gap : frame.right() - gap - legend.width;
  legend.top = top ? frame.top + gap : frame.bottom() - gap - legend.height;
  return legend;
}

/// The share of the area of `box` that curves pass through, judged on a coarse mesh.
double clutter(const Panel& panel, const PanelLayout& layout, const Box& box) {
  constexpr int mesh = 8;
  constexpr int least_samples = 400;
  Field crossed(mesh, mesh);
  for (const Series& series : panel.series) {
    const auto samples_per_segment = 1 + least_samples / (std::ssize(series.x) + 1);
    for (std::size_t point = 0; point < series.x.size(); ++point) {
      const std::size_t next =
          series.stroke == Stroke::points ? point : std::min(point + 1, series.x.size() - 1);
      for (int sample = 0; sample < samples_per_segment; ++sample) {
        const auto between = [&](const Scale& scale, const std::vector<double>& values) {
          return std::lerp(scale.share(values[point]), scale.share(values[next]),
                           1.0 * sample / samples_per_segment);
        };
        const Box& frame = layout.frame;
        const double x =
            (frame.left + frame.width * between(layout.x.scale, series.x) - box.left) / box.width;
        const double y =
            (frame.bottom() - frame.height * between(layout.y.scale, series.y) - box.top) / box.height;
        if (x >= 0 && x < 1 && y >= 0 && y < 1) {
          crossed(static_cast<std::size_t>(x * mesh), static_cast<std::size_t>(y * mesh)) = 1;
        }
      }
    }
  }
  return static_cast<double>(std::ranges::count(crossed.values(), 1.0)) / (mesh * mesh);
}

Legend free_corner(const Panel& panel, const PanelLayout& layout) {
  const Box legend = legend_size(panel);
  Legend best = Legend::top_right;
  double least = 2;
  for (const Legend corner :
       {Legend::top_right, Legend::top_left, Legend::bottom_right, Legend::bottom_left}) {
    const double hidden = clutter(panel, layout, in_corner(legend, layout.frame, corner));
    if (hidden < least) {
      least = hidden;
      best = corner;
    }
  }
  const bool fits = legend.height < layout.frame.height - 2 * gap;
  const bool room_outside = legend.width < 0.45 * layout.frame.width;
  return (least > 0.05 || !fits) && room_outside ? Legend::outside : best;
}

double right_margin(const Panel& panel, const PanelLayout& layout, Legend legend) {
  double margin = 2 * gap;
  if (panel.map)
    margin += colour_bar_width + layout.colour.tick_width + text_height(panel.map->colour.label) + 2 * gap;
  if (legend == Legend::outside) margin += legend_size(panel).width;
  return margin;
}

/// Lays one panel out from the top of `cell`, whose height is only a wish. `left_margin` is its column's.
void place_panel(const Panel& panel, const Box& cell, double left_margin, double title_height,
                 PanelLayout& layout) {
  const auto place_frame = [&](Legend legend) {
    Box& frame = layout.frame;
    frame = {cell.left + left_margin, cell.top + title_height + 1.5 * gap,
             std::max(cell.width - left_margin - right_margin(panel, layout, legend), 40.0),
             std::max(cell.height - 3 * line_height - gap, 40.0)};
    if (!panel.equal_scales) return;
    const double shape =
        std::abs((layout.y.scale.max - layout.y.scale.min) / (layout.x.scale.max - layout.x.scale.min));
    frame.height = std::min(frame.width * shape, 1.5 * frame.height);
    frame.left += (frame.width - frame.height / shape) / 2;
    frame.width = frame.height / shape;
  };
  Legend legend = panel.legend;
  place_frame(legend);
  if (legend == Legend::automatic) legend = free_corner(panel, layout);
  place_frame(legend);

  const Box& frame = layout.frame;
  choose_ticks(layout.x, frame.width / 50);
  choose_ticks(layout.x, frame.width / std::max(50.0, layout.x.tick_width + 3 * gap));
  if (panel.equal_scales) choose_ticks(layout.y, frame.height / 32);
  layout.colour_bar = {frame.right() + gap, frame.top, colour_bar_width, frame.height};
  layout.legend = in_corner(legend_size(panel), frame, legend);
  if (legend == Legend::outside) {
    layout.legend.left = frame.right() + right_margin(panel, layout, Legend::none) - gap;
    layout.legend.top = frame.top;
  }
}

/// Line plots that stand above one another share their right edge, so that their x axes line up.
void align_right_edges(const Figure& figure, FigureLayout& layout) {
  if (std::ranges::any_of(figure.panels, [](const Panel& panel) { return panel.map || panel.equal_scales; }))
    return;
  double right = figure_width;
  for (const PanelLayout& panel : layout.panels) right = std::min(right, panel.frame.right());
  for (PanelLayout& panel : layout.panels) {
    const double excess = panel.frame.right() - right;
    if (panel.legend.left > panel.frame.left + gap) panel.legend.left -= excess;
    panel.frame.width -= excess;
  }
}

}  // namespace

double text_width(const Label& label) {
  double widest = 0;
  double width = 0;
  for (const char byte : label.text) {
    const bool continues_character = (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
    const bool markup = label.is_formula && std::string_view("_^{}").find(byte) != std::string_view::npos;
    const bool narrow = std::string_view(" .,:;'|()/fijlrt").find(byte) != std::string_view::npos;
    if (!continues_character && !markup) width += narrow ? 0.37 : 0.66;
    if (byte == '\n') width = 0;
    widest = std::max(widest, width);
  }
  return widest * font_size;
}

double text_height(const Label& label) {
  return label.text.empty() ? 0 : line_height * static_cast<double>(std::ranges::count(label.text, '\n') + 1);
}

FigureLayout lay_out(const Figure& figure) {
  const std::size_t count = figure.panels.size();
  const auto columns = static_cast<std::size_t>(std::max(figure.columns, 1));
  Box cell{.top = figure.title.text.empty() ? 0 : text_height(figure.title) + 1.5 * gap,
           .width = figure_width / static_cast<double>(columns)};
  cell.height = cell.width * figure.panel_shape.value_or(columns == 1 ? 0.45 : 0.75);

  FigureLayout layout{.panels = std::vector<PanelLayout>(count)};
  std::vector<double> left_margin(columns);
  std::vector<double> title_height(count / columns + 1);
  for (std::size_t index = 0; index < count; ++index) {
    const Panel& panel = figure.panels[index];
    PanelLayout& placed = layout.panels[index];
    require_matching_sizes(panel);
    fit_scales(panel, placed);
    choose_ticks(placed.y, cell.height / 42);
    choose_ticks(placed.colour, cell.height / 50);
    double& left = left_margin[index % columns];
    left = std::max(left, placed.y.tick_width + text_height(panel.y.label) + 3 * gap);
    title_height[index / columns] = std::max(title_height[index / columns], text_height(panel.title));
  }

  layout.height = cell.top + gap;
  for (std::size_t index = 0; index < count; ++index) {
    const Panel& panel = figure.panels[index];
    PanelLayout& placed = layout.panels[index];
    if (index > 0 && index % columns == 0) cell.top = layout.height;
    cell.left = cell.width * static_cast<double>(index % columns);
    place_panel(panel, cell, left_margin[index % columns], title_height[index / columns], placed);
    layout.height = std::max({layout.height, placed.legend.bottom(),
                              placed.frame.bottom() + line_height + text_height(panel.x.label) + 1.5 * gap});
  }
  if (columns == 1) align_right_edges(figure, layout);
  layout.height = std::ceil(layout.height);
  return layout;
}

}  // namespace discwave
