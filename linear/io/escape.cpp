#include "linear/io/escape.hpp"

namespace discwave {

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '&') {
      escaped += "&amp;";
    } else if (c == '<') {
      escaped += "&lt;";
    } else if (c == '>') {
      escaped += "&gt;";
    } else if (c == '"') {
      escaped += "&quot;";
    } else if (c == '\'') {
      escaped += "&#39;";
    } else {
      const bool control =
          static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';  // XML forbids these
      escaped += control ? ' ' : c;
    }
  }
  return escaped;
}

}  // namespace discwave
