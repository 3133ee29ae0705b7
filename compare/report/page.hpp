// One self-contained HTML page that works offline and holds no script. All text is shown as typed.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compare/report/figure.hpp"
#include "linear/io/monitor.hpp"

namespace discwave {

/// How a verdict or a cell is marked: by a sign as well as by colour.
enum class Tone { plain, good, bad, unsure };

struct Cell {
  Cell(std::string shown, Tone marked = Tone::plain) : text(std::move(shown)), tone(marked) {}
  Cell(const char* shown, Tone marked = Tone::plain) : text(shown), tone(marked) {}

  std::string text;
  Tone tone;
  std::string note;  ///< in small print beneath the text
  std::string link;  ///< "#" and a figure's name, or the relative path of a file
};

struct PageTable {
  std::vector<std::string> header;
  std::vector<std::vector<Cell>> rows;
};

/// A headline number.
struct Fact {
  std::string name;
  std::string value;
  std::string note;
};

/// Builds a page from top to bottom.
class Page {
 public:
  /// The page will stand in `folder`, and each figure's PDF and CSV in `folder`/figures.
  Page(std::filesystem::path folder, std::string title, std::string subtitle = {});

  void verdict(Tone tone, const std::string& headline, const std::string& detail);
  void facts(const std::vector<Fact>& facts);
  /// Starts a section, which is listed in the page's contents.
  void section(const std::string& heading);
  void subheading(const std::string& heading);
  void paragraph(const std::string& text);
  void list(const std::vector<std::string>& items);
  /// A box that stands out, such as a warning or advice.
  void notice(Tone tone, const std::string& text);
  void table(const PageTable& table);
  /// Fixed-width text, folded away behind `summary`.
  void listing(const std::string& summary, const std::string& text);

  /// Draws the figure into the page, and saves it as PDF and its data as CSV. If gnuplot is missing or fails,
  /// the CSV is still saved and the page says why there is no picture. Throws IoError.
  void figure(const Figure& figure);

  /// Writes the page, warns once if figures are missing, and returns its path. Throws IoError.
  std::filesystem::path write(const Monitor& monitor = {}, const std::string& file = "report.html") const;

 private:
  std::filesystem::path folder_;
  std::string title_;
  std::string subtitle_;
  std::string opening_;  ///< what stands before the first section
  std::string body_;
  std::vector<std::string> sections_;
  std::string plot_failure_;

  void append(const std::string& html);
};

}  // namespace discwave
