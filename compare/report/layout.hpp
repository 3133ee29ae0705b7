// Where everything stands in a figure, in pixels from its top left corner. Working this out here, rather than
// in gnuplot, makes the three formats alike.
#pragma once

#include <vector>

#include "compare/report/figure.hpp"
#include "compare/report/scale.hpp"

namespace discwave {

inline constexpr double figure_width = 900;
inline constexpr double font_size = 13;
inline constexpr double line_height = 18;
inline constexpr double legend_sample = 46;  ///< the room for a piece of the curve, before its label

struct Box {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
};

struct AxisLayout {
  Scale scale;
  std::vector<Tick> ticks;
  double tick_width = 0;  ///< of the widest label
};

struct PanelLayout {
  Box frame;
  AxisLayout x;
  AxisLayout y;
  AxisLayout colour;
  Box colour_bar;
  Box legend;  ///< of no height if there is none
};

struct FigureLayout {
  double height = 0;
  std::vector<PanelLayout> panels;
};

/// Throws std::invalid_argument if the sizes of a series or of a map do not match.
[[nodiscard]] FigureLayout lay_out(const Figure& figure);

/// The width of the longest line, estimated for a broad sans-serif font.
[[nodiscard]] double text_width(const Label& label);
/// 0 for an empty label.
[[nodiscard]] double text_height(const Label& label);

}  // namespace discwave
