#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include "compare/report/layout.hpp"
#include "compare/report/page.hpp"
#include "compare/report/raster.hpp"
#include "compare/report/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
using discwave::test::contents;
using discwave::test::Scratch;

namespace {

Figure line_figure(const std::string& words) {
  return {
      .name = "line",
      .title = words,
      .caption = words,
      .panels = {
          {.x = {words}, .y = {words}, .series = {{words, {1, 2, 3}, {1, 4, 9}}}, .markers = {{words, 2}}}}};
}

/// The field r + θ on a wedge.
Map sloping_map(std::size_t rows, std::size_t columns) {
  Map map{.values = Field(rows, columns)};
  for (std::size_t row = 0; row < rows; ++row) map.radius.push_back(1 + 1.0 * row / (rows - 1));
  for (std::size_t column = 0; column < columns; ++column)
    map.theta.push_back(1.2 + 0.7 * column / (columns - 1));
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column)
      map.values(row, column) = map.radius[row] + map.theta[column];
  }
  return map;
}

std::vector<std::string> tick_labels(const Scale& scale, double most) {
  std::vector<std::string> labels;
  for (const Tick& tick : ticks(scale, most)) {
    if (!tick.label.text.empty()) labels.push_back(tick.label.text);
  }
  return labels;
}

long occurrences(const std::string& text, const std::string& part) {
  long count = 0;
  for (auto place = text.find(part); place != std::string::npos; place = text.find(part, place + 1)) ++count;
  return count;
}

class GnuplotNamed {
 public:
  explicit GnuplotNamed(const std::string& program) { ::setenv("DISCWAVE_GNUPLOT", program.c_str(), 1); }
  ~GnuplotNamed() { ::unsetenv("DISCWAVE_GNUPLOT"); }
};

}  // namespace

TEST_CASE("axes have round ticks") {
  using Labels = std::vector<std::string>;
  CHECK(tick_labels({-0.25, 0.61}, 5) == Labels{"−0.2", "0", "0.2", "0.4", "0.6"});
  CHECK(tick_labels({0, 2.1e-9}, 3) == Labels{"0", "10^{−9}", "2×10^{−9}"});
  CHECK(tick_labels({1e-6, 1e-3, true}, 6) == Labels{"10^{−6}", "10^{−5}", "10^{−4}", "10^{−3}"});
  CHECK(tick_labels({0.35, 13, true}, 8) == Labels{"0.5", "1", "2", "5", "10"});
}

TEST_CASE("an axis has a range whatever its data") {
  const bool log = GENERATE(false, true);
  for (const auto& values :
       std::vector<std::vector<double>>{{}, {0, 0}, {3, 3}, {NAN, INFINITY}, {-1, -2}, {1e-300, 1e3}}) {
    const Scale scale = fit_scale({.log = log}, values, 0.05);
    CHECK(scale.min < scale.max);
    CHECK(scale.admits(scale.max));
    CHECK(ticks(scale, 6).size() >= 2);
  }
}

TEST_CASE("a map's pixels show the field where it is, and nothing beyond the grid") {
  Map map = sloping_map(5, 4);
  const Scale colour{0, 10};
  const auto pixel = [&](double x, double y) {
    return rasterise(map, colour, {x - 0.1, x + 0.1}, {y - 0.1, y + 0.1}, 1, 1).front();
  };
  CHECK_THAT(pixel(1.5, 0.3), WithinAbs((std::hypot(1.5, 0.3) + std::atan2(1.5, 0.3)) / 10, 1e-6));
  CHECK(std::isnan(pixel(1.5, 0.9)));
  CHECK(std::isnan(pixel(0.5, 0)));
  map.projection = Projection::scale_height;
  CHECK_THAT(pixel(1.5, 2), WithinAbs((1.5 + std::numbers::pi / 2 - std::atan(0.2)) / 10, 1e-6));
}

TEST_CASE("true geometry has equal scales, and a legend keeps off the curves") {
  const PanelLayout map =
      lay_out({.panels = {{.map = sloping_map(5, 5), .equal_scales = true}}}).panels.front();
  CHECK_THAT(map.frame.width / (map.x.scale.max - map.x.scale.min),
             WithinRel(map.frame.height / (map.y.scale.max - map.y.scale.min), 1e-12));

  const PanelLayout rising = lay_out({.panels = {{.series = {{"rising", {0, 1}, {0, 1}}}}}}).panels.front();
  CHECK(rising.legend.right() < rising.frame.left + rising.frame.width / 2);
  CHECK(rising.legend.bottom() < rising.frame.top + rising.frame.height / 2);
}

TEST_CASE("the extension of a figure's file gives its format") {
  const Scratch folder;
  Figure figure = line_figure("plain");
  figure.panels.push_back(
      {.series = {{"empty"}, {"broken", {1, NAN, 2}, {0, 1, INFINITY}}}, .map = sloping_map(6, 6)});
  for (const auto& [name, signature] :
       {std::pair{"a.PDF", "%PDF"}, std::pair{"a.png", "\x89PNG"}, std::pair{"a.svg", "<?xml"}}) {
    save_figure(figure, folder / name);
    CHECK(contents(folder / name).starts_with(signature));
  }
  CHECK_THROWS_AS(save_figure(figure, folder / "a.jpg"), InputError);
}

TEST_CASE("users' text is drawn as typed and runs nothing") {
  const Scratch folder;
  const std::string touch = "touch " + (folder / "ran").string();
  const std::string typed = "`" + touch + "` \"a\" 'b' @c_1^2 {/Symbol d} \\n \\101 $1 %s";
  save_figure(line_figure(typed + "\nsystem('" + touch + "') <i>&#x41;"), folder / "a.svg");
  const std::string picture = contents(folder / "a.svg");
  CHECK(occurrences(picture, typed) == 5);
  CHECK(occurrences(picture, "') &lt;i>&#x26;#x41;") == 5);
  CHECK_FALSE(std::filesystem::exists(folder / "ran"));
}

TEST_CASE("a figure's data come as a table") {
  Figure figure = line_figure("=a,\"b\"");
  figure.panels.front().series.front().y[1] = NAN;
  CHECK(figure_csv(figure) == "panel,series,x,y,value\n1,\"'=a,\"\"b\"\"\",1,1,\n1,\"'=a,\"\"b\"\"\",3,9,\n");
  CHECK(std::ranges::count(figure_csv({.panels = {{.map = sloping_map(400, 200)}}}), '\n') == 1 + 200 * 100);
}

TEST_CASE("base64 follows RFC 4648") {
  CHECK(base64("foob") == "Zm9vYg==");
  CHECK(base64("fooba") == "Zm9vYmE=");
  CHECK(base64("foobar") == "Zm9vYmFy");
  CHECK(base64("\xFF\xFE") == "//4=");
}

TEST_CASE("a page holds its figures, and shows all text as typed") {
  const Scratch folder;
  const std::string words = "<script>\"&";
  Page page(folder.path(), words, words);
  page.verdict(Tone::good, words, words);
  page.facts({{words, words, words}});
  page.section(words);
  page.notice(Tone::bad, words);
  page.list({words});
  page.table({{words}, {{words}}});
  page.listing(words, words);
  page.figure(line_figure(words));
  const std::string html = contents(page.write());
  CHECK(occurrences(html, "<script") == 0);
  CHECK(occurrences(html, "&lt;script&gt;&quot;&amp;") == 18);
  CHECK(occurrences(html, "src=\"data:image/svg+xml;base64,") == 1);
  CHECK(contents(folder / "figures/line.pdf").starts_with("%PDF"));
}

TEST_CASE("without a working gnuplot a page keeps its tables and data, and says why") {
  const Scratch folder;
  const auto [program, reason] = GENERATE(
      table<std::string, std::string>({{"no-such-gnuplot", "Install gnuplot"}, {"false", "false failed"}}));
  const GnuplotNamed named(program);
  Page page(folder.path(), "title");
  page.table({{"name"}, {{"kept"}}});
  page.figure(line_figure("one"));
  page.figure(line_figure("two"));
  std::vector<std::string> warnings;
  const std::string html =
      contents(page.write({.warn = [&](const std::string& warning) { warnings.push_back(warning); }}));
  CHECK_THAT(html, ContainsSubstring("kept") && ContainsSubstring(reason));
  CHECK(warnings.size() == 1);
  CHECK(std::filesystem::exists(folder / "figures/line.csv"));
  CHECK_FALSE(std::filesystem::exists(folder / "figures/line.pdf"));
}
