#include "linear/io/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>

#include "linear/io/errors.hpp"
#include "linear/io/limits.hpp"
#include "linear/io/number.hpp"

namespace discwave {
namespace {

using namespace std::string_view_literals;

constexpr auto byte_order_mark = "\xEF\xBB\xBF"sv;

unsigned byte_at(std::string_view bytes, std::size_t index) {
  return static_cast<unsigned char>(bytes[index]);
}

bool is_continuation(unsigned byte) { return (byte & 0xC0U) == 0x80; }

bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }

void append_utf8(std::string& text, char32_t code) {
  if (is_surrogate(code) || code > 0x10FFFF) code = 0xFFFD;
  const unsigned continuations = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<unsigned, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[continuations] | code >> (6 * continuations));
  for (unsigned left = continuations; left-- > 0;) {
    text += static_cast<char>(0x80U | (code >> (6 * left) & 0x3FU));
  }
}

/// The length of the well-formed UTF-8 character that begins `bytes`, or 0.
std::size_t utf8_length(std::string_view bytes) {
  const unsigned lead = byte_at(bytes, 0);
  if (lead < 0x80) return 1;
  const std::size_t length = 2 + (lead >= 0xE0) + (lead >= 0xF0);
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (!is_continuation(byte_at(bytes, i))) return 0;
    code = code << 6U | (byte_at(bytes, i) & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  return code >= least[length - 2] && code <= 0x10FFFF && !is_surrogate(code) ? length : 0;
}

struct Encoding {
  std::size_t width;
  bool big_endian;
};

/// From the byte-order mark, or else from the zero bytes of the first character, which is taken to be Latin.
Encoding detect_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return {1, false};
  if (bytes.starts_with("\0\0"sv)) return {4, true};
  if (bytes.starts_with("\xFE\xFF"sv) || bytes[0] == 0) return {2, true};
  if (!bytes.starts_with("\xFF\xFE"sv) && bytes[1] != 0) return {1, false};
  return {bytes.substr(2).starts_with("\0\0"sv) ? 4U : 2U, false};
}

std::string from_wide(std::string_view bytes, Encoding encoding) {
  const auto unit = [&](std::size_t start) {
    char32_t code = 0;
    for (std::size_t i = 0; i < encoding.width && start + encoding.width <= bytes.size(); ++i) {
      code = code << 8U | byte_at(bytes, start + (encoding.big_endian ? i : encoding.width - 1 - i));
    }
    return code;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += encoding.width) {
    char32_t code = unit(at);
    if (code >> 10U == 0x36 && unit(at + encoding.width) >> 10U == 0x37) {
      at += encoding.width;
      code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at) & 0x3FFU));
    }
    append_utf8(text, code);
  }
  return text;
}

/// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] =
          std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

}  // namespace

std::string as_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::size_t length = utf8_length(bytes);
    if (length == 0) append_utf8(text, byte_at(bytes, 0));
    text += bytes.substr(0, length);
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

std::string decode_text(std::string_view bytes, const std::string& source) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(source + ": this is a workbook or an archive, not text; save it as CSV or plain text");
  }
  if (bytes.starts_with("\x89HDF")) throw InputError(source + ": this is an HDF5 file, not text");
  const Encoding encoding = detect_encoding(bytes);
  const std::string unicode = encoding.width == 1 ? as_utf8(bytes) : from_wide(bytes, encoding);

  std::string text;
  text.reserve(unicode.size());
  std::string_view rest = unicode;
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // DOS's end of file
  while (!rest.empty()) {
    std::size_t length = 1;
    if (rest.starts_with(byte_order_mark)) {
      length = byte_order_mark.size();
    } else if (rest[0] == '\r') {
      length = rest.starts_with("\r\r\n") ? 3 : rest.starts_with("\r\n") ? 2 : 1;
      text += '\n';
    } else if (byte_at(rest, 0) >= ' ' || rest[0] == '\n' || rest[0] == '\t') {
      text += rest[0];
    } else if (rest[0] != '\f') {
      throw InputError(fmt::format("{}, line {}: byte 0x{:02X} is not text; the file is binary or damaged",
                                   source, std::ranges::count(text, '\n') + 1, byte_at(rest, 0)));
    }
    rest.remove_prefix(length);
  }
  return text;
}

std::string read_text(const std::filesystem::path& path, std::size_t most_bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::vector<char> block(1U << 16U);
  while (file && bytes.size() <= most_bytes) {
    file.read(block.data(), std::ssize(block));
    bytes.append(block.data(), file.gcount());
  }
  if (bytes.size() > most_bytes) {
    throw InputError(fmt::format("{}: the file is larger than the limit of {:g} MiB", path.string(),
                                 static_cast<double>(most_bytes) / limits::mebibyte));
  }
  if (!file.eof())
    throw InputError(fmt::format("{}: cannot read it: {}", path.string(), std::strerror(errno)));
  return decode_text(bytes, path.string());
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const auto blank : {" "sv, "\t"sv, "\n"sv, "\r"sv, "\u00A0"sv, "\u200B"sv, "\u202F"sv}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const auto& item : items) {
    if (&item != items.data()) text += separator;
    text += item;
  }
  return text;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && is_continuation(byte_at(text, length))) --length;
  std::string shown = as_utf8(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return fmt::format("'{}{}'", shown, length < text.size() ? "…" : "");
}

std::optional<double> parse_number(std::string_view text) {
  constexpr auto minus_sign = "\u2212"sv;
  std::string plain = lower_case(trimmed(text));
  if (plain.size() > 400) return std::nullopt;
  for (std::size_t at = 0; (at = plain.find(minus_sign)) != std::string::npos;) {
    plain.replace(at, minus_sign.size(), 1, '-');
  }
  if (plain.starts_with('+') && !plain.starts_with("+-")) plain.erase(0, 1);
  std::ranges::replace(plain, 'd', 'e');
  // Fortran drops the letter before an exponent of three digits.
  const std::size_t sign = plain.find_last_of("+-");
  if (sign != std::string::npos && sign + 4 == plain.size() && plain.find('.') < sign &&
      plain.find('e') == std::string::npos) {
    plain.insert(sign, 1, 'e');
  }
  std::string_view rest = plain;
  const auto value = take_number(rest);
  return rest.empty() ? value : std::nullopt;
}

std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string typed = lower_case(word.substr(0, 100));
  std::optional<std::string> nearest;
  std::size_t least = std::max<std::size_t>(1, typed.size() / 3) + 1;
  for (const auto& candidate : candidates) {
    const std::size_t distance = edit_distance(typed, lower_case(candidate));
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  if (nearest || typed.size() < 3) return nearest;
  for (const auto& candidate : candidates) {
    const std::string real = lower_case(candidate);
    if (real.find(typed) != std::string::npos || (real.size() > 3 && typed.find(real) != std::string::npos)) {
      return candidate;
    }
  }
  return std::nullopt;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  if (const auto nearest = nearest_word(word, candidates)) return fmt::format("did you mean {}?", *nearest);
  return "the choices are " + joined(candidates, ", ");
}

}  // namespace discwave
