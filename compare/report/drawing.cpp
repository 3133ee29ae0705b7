#include "compare/report/drawing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "compare/report/gnuplot.hpp"
#include "compare/report/layout.hpp"
#include "compare/report/raster.hpp"
#include "compare/report/text.hpp"

namespace discwave {
namespace {

constexpr std::array palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#4D4D4D"};
constexpr std::array dashes{"solid", "(8,4)", "(2,3)", "(10,3,2,3)", "(16,5)", "(8,3,2,3,2,3)"};
constexpr std::array point_shapes{7, 5, 9, 13, 11, 6};
constexpr auto ink = "#222222";
// Samples of viridis (van der Walt & Smith 2015) and of ColorBrewer's RdBu.
constexpr auto rising_colours = "0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725'";
constexpr auto signed_colours = "0 '#053061', 1 '#4393C3', 2 '#F7F7F7', 3 '#D6604D', 4 '#67001F'";
constexpr double map_pixels_per_pixel = 1.25;

std::string terminal(Format format, double height) {
  // The cairo terminals measure fonts at 96 dots an inch, and the PDF is 7 inches wide.
  constexpr double pixels_per_inch = 128;
  constexpr double png_zoom = 1.5;
  switch (format) {
    case Format::svg:
      return fmt::format("svg size {},{} dynamic font 'sans-serif,{}' dashlength 0.9", figure_width, height,
                         font_size);
    case Format::pdf:
      return fmt::format("pdfcairo size {}in,{}in font 'Sans,{}' fontscale {} linewidth 0.9 pointscale 0.56",
                         figure_width / pixels_per_inch, height / pixels_per_inch, font_size,
                         54 / pixels_per_inch);
    case Format::png:
      break;
  }
  return fmt::format(
      "pngcairo size {:.0f},{:.0f} font 'Sans,{}' fontscale {} linewidth {} pointscale {} dashlength 2",
      figure_width * png_zoom, height * png_zoom, font_size, 0.75 * png_zoom, png_zoom, png_zoom);
}

struct Pen {
  std::string line;
  std::string point;
};

Pen pen_for(const Panel& panel, std::size_t index) {
  const Series& series = panel.series[index];
  const int place = static_cast<int>(index);
  const int colour = series.colour.value_or(!panel.map ? place : panel.map->diverging ? black : white);
  const auto dash =
      static_cast<std::size_t>(series.dash.value_or(panel.map ? place : std::max(colour, 0))) % dashes.size();
  const char* rgb = colour == black   ? "#000000"
                    : colour == white ? "#FFFFFF"
                    : colour == grey  ? "#8C8C8C"
                                      : palette[static_cast<std::size_t>(colour) % palette.size()];
  return {fmt::format("linecolor rgb '{}' linewidth {} dashtype {}", rgb,
                      series.stroke == Stroke::thin_line ? 1.0 : 1.8, dashes[dash]),
          fmt::format("pointtype {} pointsize 0.9", point_shapes[dash])};
}

/// The commands that draw one figure in one format.
class Script {
 public:
  Script(const Figure& figure, const FigureLayout& layout, Format format, const GnuplotFolder& folder)
      : format_(format), height_(layout.height), folder_(folder) {
    command("set multiplot");
    for (std::size_t index = 0; index < figure.panels.size(); ++index) {
      command(
          "unset label; unset arrow; unset object; unset logscale; unset key; unset colorbox; unset grid");
      if (index == 0) heading(figure.title, figure_width / 2, 8, figure_width - 16, font_size + 2);
      panel(figure.panels[index], layout.panels[index], index);
    }
    command("unset multiplot");
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Format format_;
  double height_;
  const GnuplotFolder& folder_;
  std::string text_;

  void command(const std::string& line) { text_ += line + '\n'; }

  [[nodiscard]] std::string at(double x, double y) const {
    return fmt::format("screen {:.5f}, screen {:.5f}", x / figure_width, 1 - y / height_);
  }

  /// One line of text, centred in height on `y`.
  void line_of_text(std::string line, bool is_formula, double x, double y, const std::string& manner) {
    // The SVG terminal escapes every '&' but one that begins a character reference.
    if (format_ == Format::svg) line = replace_all(line, "&#x", "&#x26;#x");
    command(fmt::format("set label {} at {} front {} textcolor rgb '{}' {}", gnuplot_string(line), at(x, y),
                        is_formula ? "enhanced" : "noenhanced", ink, manner));
  }

  /// Lines from `top` downward.
  void text_block(const Label& label, double x, double top, const std::string& manner) {
    for (const std::string& line : printable_lines(label.text)) {
      line_of_text(line, label.is_formula, x, top + line_height / 2, manner);
      top += line_height;
    }
  }

  /// Lines that read upward, from `left` to the right.
  void upright_text(const Label& label, double left, double y, const std::string& manner) {
    for (const std::string& line : printable_lines(label.text)) {
      line_of_text(line, label.is_formula, left + line_height / 2, y, "rotate by 90 " + manner);
      left += line_height;
    }
  }

  static std::string centred_within(const Label& label, double room, double size = font_size) {
    return fmt::format("center font ',{:.1f}'",
                       std::min(size, font_size * room / std::max(text_width(label), 1.0)));
  }

  void heading(const Label& label, double x, double top, double room, double size) {
    text_block(label, x, top, centred_within(label, room, size));
  }

  void axis(char name, const AxisLayout& layout) {
    std::string marks;
    for (const Tick& tick : layout.ticks) {
      marks += fmt::format("{}'' {:.15e} {}", marks.empty() ? "" : ", ", layout.scale.share(tick.value),
                           tick.label.text.empty() ? 1 : 0);
    }
    command(fmt::format("set {0}range [0:1]; set format {0} ''", name));
    command(marks.empty() ? fmt::format("unset {}tics", name)
                          : fmt::format("set {}tics in mirror scale 0.7,0.35 ({})", name, marks));
  }

  void labels_beside(const AxisLayout& axis, const Box& box, double x, const std::string& manner) {
    for (const Tick& tick : axis.ticks) {
      text_block(tick.label, x, box.bottom() - box.height * axis.scale.share(tick.value) - line_height / 2,
                 manner);
    }
  }

  void frame(const Panel& panel, const PanelLayout& layout) {
    const Box& box = layout.frame;
    command(fmt::format("set lmargin at screen {}; set rmargin at screen {}", box.left / figure_width,
                        box.right() / figure_width));
    command(fmt::format("set tmargin at screen {}; set bmargin at screen {}", 1 - box.top / height_,
                        1 - box.bottom() / height_));
    axis('x', layout.x);
    axis('y', layout.y);
    command(panel.map ? "set tics front" : "set grid back linetype 1 linecolor rgb '#E6E6E6' linewidth 0.6");
    for (const Tick& tick : layout.x.ticks) {
      text_block(tick.label, box.left + box.width * layout.x.scale.share(tick.value), box.bottom() + 4,
                 "center");
    }
    labels_beside(layout.y, box, box.left - 6, "right");
    const double middle = box.left + box.width / 2;
    heading(panel.title, middle, box.top - text_height(panel.title) - 5, box.width + 30, font_size);
    heading(panel.x.label, middle, box.bottom() + line_height + 6, box.width + 30, font_size);
    upright_text(panel.y.label, box.left - layout.y.tick_width - text_height(panel.y.label) - 14,
                 box.top + box.height / 2, centred_within(panel.y.label, box.height + 30));
  }

  void markers(const Panel& panel, const PanelLayout& layout) {
    const Box& box = layout.frame;
    const Scale& scale = layout.x.scale;
    std::vector<double> taken;  // where labels already stand
    for (const Marker& marker : panel.markers) {
      const double from = scale.share(marker.from);
      const double to = scale.share(marker.to.value_or(marker.from));
      if (!(to >= 0 && from <= 1)) continue;
      if (marker.to) {
        command(fmt::format(
            "set object rectangle from graph {:e}, 0 to graph {:e}, 1 behind fillcolor rgb '#EAF1F7' "
            "fillstyle solid noborder",
            std::max(from, 0.0), std::min(to, 1.0)));
      } else {
        command(
            fmt::format("set arrow from graph {0:e}, 0 to graph {0:e}, 1 nohead {1} linecolor rgb '#8C8C8C' "
                        "dashtype (3,3)",
                        from, panel.map ? "front" : "back"));
      }
      double left = std::min(box.left + box.width * std::max(from, 0.0), box.right() - line_height);
      while (std::ranges::any_of(taken, [&](double other) { return std::abs(other - left) < 11; })) left += 4;
      taken.push_back(left);
      const Box& legend = layout.legend;
      const bool under_legend = legend.bottom() > box.top + box.height / 2 &&
                                left + line_height > legend.left && left < legend.right();
      upright_text(marker.label, left - 1, under_legend ? box.top + 8 : box.bottom() - 8,
                   under_legend ? "right font ',10'" : "left font ',10'");
    }
  }

  void legend(const Panel& panel, const Box& box) {
    if (box.height == 0) return;
    command(
        fmt::format("set object rectangle from {} to {} front noclip fillcolor rgb '{}' fillstyle "
                    "transparent solid 0.85 noborder",
                    at(box.left, box.top), at(box.right(), box.bottom()),
                    panel.map && !panel.map->diverging ? "#B4B4B4" : "#FFFFFF"));
    double top = box.top;
    for (std::size_t index = 0; index < panel.series.size(); ++index) {
      const Series& series = panel.series[index];
      if (series.label.text.empty()) continue;
      const Pen pen = pen_for(panel, index);
      const double y = top + line_height / 2;
      if (series.stroke != Stroke::points) {
        command(fmt::format("set arrow from {} to {} nohead front {}", at(box.left + 4, y),
                            at(box.left + legend_sample - 6, y), pen.line));
      }
      if (series.stroke == Stroke::points || series.stroke == Stroke::line_points) {
        command(fmt::format("set label '' at {} front point {} {}", at(box.left + legend_sample / 2 - 1, y),
                            pen.line, pen.point));
      }
      text_block(series.label, box.left + legend_sample, top, "left");
      top += text_height(series.label);
    }
  }

  /// Sets the colour bar up, and returns the map's part of the plot command.
  std::string image(const Map& map, const PanelLayout& layout, std::size_t index) {
    const Box& bar = layout.colour_bar;
    command(fmt::format("set palette defined ({}); set palette maxcolors 127",
                        map.diverging ? signed_colours : rising_colours));
    command("set cbrange [0:1]; unset cbtics");
    command(fmt::format("set colorbox vertical user origin {} size screen {}, screen {}",
                        at(bar.left, bar.bottom()), bar.width / figure_width, bar.height / height_));
    labels_beside(layout.colour, bar, bar.right() + 4, "left");
    upright_text(map.colour.label, bar.right() + layout.colour.tick_width + 10, bar.top + bar.height / 2,
                 centred_within(map.colour.label, bar.height + 30));

    const auto width = static_cast<int>(layout.frame.width * map_pixels_per_pixel) + 2;
    const auto height = static_cast<int>(layout.frame.height * map_pixels_per_pixel) + 2;
    const std::string name = fmt::format("map{}", index);
    if (!std::filesystem::exists(folder_ / name)) {
      const auto pixels = rasterise(map, layout.colour.scale, layout.x.scale, layout.y.scale, width, height);
      folder_.write(name, {reinterpret_cast<const char*>(pixels.data()), pixels.size() * sizeof(float)});
    }
    return fmt::format("{} binary array=({},{}) format='%float' dx={} dy={} origin=({},{}) with image",
                       gnuplot_string((folder_ / name).string()), width, height, 1.0 / width, 1.0 / height,
                       0.5 / width, 0.5 / height);
  }

  /// Writes the points of a curve as shares of the frame, and returns its part of the plot command.
  std::string curve(const Panel& panel, const PanelLayout& layout, std::size_t panel_index,
                    std::size_t index) {
    constexpr double far_outside = 1e4;
    const Series& series = panel.series[index];
    const std::string name = fmt::format("curve{}-{}", panel_index, index);
    std::string points = "-1 -1\n\n";  // out of sight, so that no curve is empty
    for (std::size_t point = 0; point < series.x.size(); ++point) {
      if (layout.x.scale.admits(series.x[point]) && layout.y.scale.admits(series.y[point])) {
        points += fmt::format("{:.5f} {:.5f}\n",
                              std::clamp(layout.x.scale.share(series.x[point]), -far_outside, far_outside),
                              std::clamp(layout.y.scale.share(series.y[point]), -far_outside, far_outside));
      } else {
        points += '\n';
      }
    }
    folder_.write(name, points);
    const Pen pen = pen_for(panel, index);
    const std::string style = series.stroke == Stroke::points        ? "points " + pen.point
                              : series.stroke == Stroke::line_points ? "linespoints " + pen.point
                                                                     : "lines";
    return fmt::format("{} using 1:2 with {} {}", gnuplot_string((folder_ / name).string()), style, pen.line);
  }

  void panel(const Panel& panel, const PanelLayout& layout, std::size_t index) {
    frame(panel, layout);
    markers(panel, layout);
    legend(panel, layout.legend);
    std::string plot = "plot " + (panel.map ? image(*panel.map, layout, index) : "-1");
    for (std::size_t series = 0; series < panel.series.size(); ++series)
      plot += ", " + curve(panel, layout, index, series);
    command(plot);
  }
};

}  // namespace

std::vector<std::string> draw(const Figure& figure, const std::vector<Format>& formats) {
  const FigureLayout layout = lay_out(figure);
  const GnuplotFolder folder;
  const auto name_of = [](Format format) {
    return std::array{"figure.svg", "figure.pdf", "figure.png"}[static_cast<int>(format)];
  };

  std::string script =
      fmt::format("set encoding utf8; set clip two; set border 15 front linecolor rgb '{}'\n", ink);
  for (const Format format : formats) {
    script +=
        fmt::format("set terminal {} enhanced background '#FFFFFF'\nset output {}\n{}unset output\n",
                    terminal(format, layout.height), gnuplot_string((folder / name_of(format)).string()),
                    Script(figure, layout, format, folder).text());
  }
  folder.run(script);

  std::vector<std::string> pictures;
  pictures.reserve(formats.size());
  for (const Format format : formats) pictures.push_back(folder.read(name_of(format)));
  return pictures;
}

}  // namespace discwave
