#include "compare/report/page.hpp"

#include <array>
#include <system_error>

#include <fmt/format.h>

#include "compare/report/drawing.hpp"
#include "compare/report/page_style.hpp"
#include "compare/report/text.hpp"
#include "linear/io/built_in.hpp"
#include "linear/io/escape.hpp"
#include "linear/io/files.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

constexpr std::size_t longest_unbroken_cell = 16;

const char* class_of(Tone tone) {
  return std::array{"plain", "good", "bad", "unsure"}[static_cast<int>(tone)];
}

std::string element(std::string_view tag, const std::string& text) {
  return text.empty() ? "" : fmt::format("<{0}>{1}</{0}>", tag, escape_markup(text));
}

std::string link(const std::string& target, const std::string& text) {
  return fmt::format("<a href=\"{}\">{}</a>", escape_markup(target), escape_markup(text));
}

std::string cell_html(const Cell& cell) {
  const bool brief = cell.text.size() <= longest_unbroken_cell && cell.note.empty();
  return fmt::format("<td class=\"{}{}\">{}{}</td>", class_of(cell.tone), brief ? " brief" : "",
                     cell.link.empty() ? escape_markup(cell.text) : link(cell.link, cell.text),
                     element("small", cell.note));
}

std::string file_stem(std::string name) {
  for (char& letter : name) {
    const bool kept = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
                      (letter >= '0' && letter <= '9') || letter == '-';
    if (!kept) letter = '_';
  }
  return name.empty() ? "figure" : name;
}

}  // namespace

Page::Page(std::filesystem::path folder, std::string title, std::string subtitle)
    : folder_(std::move(folder)), title_(std::move(title)), subtitle_(std::move(subtitle)) {}

void Page::append(const std::string& html) { (sections_.empty() ? opening_ : body_) += html + '\n'; }

void Page::verdict(Tone tone, const std::string& headline, const std::string& detail) {
  append(fmt::format("<div class=\"verdict {}\">{}{}</div>", class_of(tone), element("strong", headline),
                     element("p", detail)));
}

void Page::facts(const std::vector<Fact>& facts) {
  std::string html;
  for (const Fact& fact : facts) {
    html += fmt::format("<div>{}<dd>{}{}</dd></div>", element("dt", fact.name), escape_markup(fact.value),
                        element("small", fact.note));
  }
  append("<dl class=\"facts\">" + html + "</dl>");
}

void Page::section(const std::string& heading) {
  sections_.push_back(heading);
  append(fmt::format("<h2 id=\"section-{}\">{}</h2>", sections_.size(), escape_markup(heading)));
}

void Page::subheading(const std::string& heading) { append(element("h3", heading)); }

void Page::paragraph(const std::string& text) { append(element("p", text)); }

void Page::list(const std::vector<std::string>& items) {
  std::string html;
  for (const std::string& item : items) html += element("li", item);
  if (!html.empty()) append("<ul>" + html + "</ul>");
}

void Page::notice(Tone tone, const std::string& text) {
  append(fmt::format("<p class=\"notice {}\">{}</p>", class_of(tone), escape_markup(text)));
}

void Page::table(const PageTable& table) {
  std::string html = "<div class=\"table\"><table>";
  if (!table.header.empty()) {
    html += "<thead><tr>";
    for (const std::string& name : table.header)
      html += fmt::format("<th scope=\"col\">{}</th>", escape_markup(name));
    html += "</tr></thead>";
  }
  html += "<tbody>\n";
  for (const auto& row : table.rows) {
    html += "<tr>";
    for (const Cell& cell : row) html += cell_html(cell);
    html += "</tr>\n";
  }
  append(html + "</tbody></table></div>");
}

void Page::listing(const std::string& summary, const std::string& text) {
  append("<details>" + element("summary", summary) + element("pre", text) + "</details>");
}

void Page::figure(const Figure& figure) {
  const std::string name = file_stem(figure.name);
  const std::string pdf = "figures/" + name + ".pdf";
  const std::string csv = "figures/" + name + ".csv";
  std::error_code error;  // a folder that cannot be made shows in the first write
  std::filesystem::create_directories(folder_ / "figures", error);
  write_file(folder_ / csv, figure_csv(figure));

  std::string picture;
  std::string links = link(csv, "CSV");
  try {
    const auto drawn = draw(figure, {Format::svg, Format::pdf});
    write_file(folder_ / pdf, drawn[1]);
    // As an image, the SVG keeps its identifiers to itself and can run nothing.
    picture =
        fmt::format(R"(<img alt="{}" src="data:image/svg+xml;base64,{}">)",
                    escape_markup(figure.caption.empty() ? figure.name : figure.caption), base64(drawn[0]));
    links = link(pdf, "PDF") + links;
  } catch (const PlotError& failure) {
    std::filesystem::remove(folder_ / pdf, error);  // it would show an earlier report's data
    plot_failure_ = failure.what();
    picture = fmt::format("<p class=\"notice unsure\">This figure is missing: {}.</p>",
                          escape_markup(plot_failure_));
  }
  append(fmt::format("<figure id=\"{}\">{}<figcaption>{} {}</figcaption></figure>", name, picture,
                     escape_markup(figure.caption), links));
}

std::filesystem::path Page::write(const Monitor& monitor, const std::string& file) const {
  std::string contents;
  for (std::size_t index = 0; index < sections_.size(); ++index)
    contents += link(fmt::format("#section-{}", index + 1), sections_[index]);

  const std::string html = fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
{}
<style>{}</style>
</head>
<body><main>
<header>{}{}</header>
{}<nav>{}</nav>
{}<footer>Written by discwave {}, after Bate, Ogilvie, Lubow &amp; Pringle (2002).</footer>
</main></body>
</html>
)",
                                       element("title", title_), page_style, element("h1", title_),
                                       element("p", subtitle_), opening_, contents, body_, program_version());
  write_file(folder_ / file, as_utf8(html));
  if (!plot_failure_.empty()) monitor.warn("the report has no figures, or lacks some: " + plot_failure_);
  return folder_ / file;
}

}  // namespace discwave
