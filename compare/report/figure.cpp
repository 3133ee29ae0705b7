#include "compare/report/figure.hpp"

#include <cmath>

#include <fmt/format.h>

#include "compare/report/drawing.hpp"
#include "compare/report/raster.hpp"
#include "linear/io/files.hpp"
#include "linear/io/table.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

constexpr std::size_t most_zones_in_csv = 20000;

std::optional<Format> format_of(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".pdf") return Format::pdf;
  if (extension == ".png") return Format::png;
  if (extension == ".svg") return Format::svg;
  return std::nullopt;
}

std::string map_rows(const Map& map, std::size_t panel) {
  const auto sampled = [](std::size_t count, std::size_t stride) { return (count + stride - 1) / stride; };
  std::size_t stride = 1;
  while (sampled(map.radius.size(), stride) * sampled(map.theta.size(), stride) > most_zones_in_csv) ++stride;
  const std::string name = CsvCell(map.colour.label.text).text();
  std::string rows;
  for (std::size_t row = 0; row < map.values.rows(); row += stride) {
    for (std::size_t column = 0; column < map.values.columns(); column += stride) {
      const auto [x, y] = project(map, row, column);
      if (!std::isfinite(map.values(row, column))) continue;
      rows += fmt::format("{},{},{:.6g},{:.6g},{:.6g}\n", panel, name, x, y, map.values(row, column));
    }
  }
  return rows;
}

}  // namespace

Label formula(std::string text) {
  Label label(std::move(text));
  label.is_formula = true;
  return label;
}

bool is_figure_file(const std::filesystem::path& path) { return format_of(path).has_value(); }

void save_figure(const Figure& figure, const std::filesystem::path& path) {
  const auto format = format_of(path);
  if (!format)
    throw InputError(fmt::format("{}: a figure's name must end in .pdf, .png or .svg", path.string()));
  write_file(path, draw(figure, {*format}).front());
}

std::string figure_csv(const Figure& figure) {
  std::string table = "panel,series,x,y,value\n";
  std::size_t number = 0;
  for (const Panel& panel : figure.panels) {
    ++number;
    for (std::size_t index = 0; index < panel.series.size(); ++index) {
      const Series& series = panel.series[index];
      const std::string name =
          series.label.text.empty() ? fmt::format("curve {}", index + 1) : CsvCell(series.label.text).text();
      for (std::size_t point = 0; point < series.x.size(); ++point) {
        if (!std::isfinite(series.x[point]) || !std::isfinite(series.y.at(point))) continue;
        table += fmt::format("{},{},{:.10g},{:.10g},\n", number, name, series.x[point], series.y[point]);
      }
    }
    if (panel.map) table += map_rows(*panel.map, number);
  }
  return table;
}

}  // namespace discwave
