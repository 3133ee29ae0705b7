#include "linear/io/toml_dialect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/io/errors.hpp"
#include "linear/io/limits.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

using namespace std::string_view_literals;

/// Follows just enough of the grammar to know where a value begins. The real parser judges the rest.
class Rewriter {
 public:
  Rewriter(std::string_view text, const std::string& source) : rest_(text), source_(source) {}

  std::string run() {
    while (!rest_.empty()) step();
    return std::move(done_);
  }

 private:
  void step() {
    const char next = rest_.front();
    if (next == ' ' || next == '\t') return copy(1);
    if (rest_.starts_with("\u00A0")) return replace("\u00A0"sv.size(), " ");
    if (next == '#') return replace(rest_.find('\n'), "");
    if (next == '"' || next == '\'') return copy_string();
    if ("\n=,[]{}"sv.find(next) != std::string::npos) return punctuation(next);
    if (in_value_) return bare_value();
    if (static_cast<unsigned char>(next) > '~') {
      fail(fmt::format("a key cannot hold {}; a comment begins with #",
                       excerpt(rest_.substr(0, rest_.find('\n')))));
    }
    if (next == '.' && ++dots_ >= limits::settings_depth) too_deep();
    copy(1);
  }

  void punctuation(char mark) {
    if (mark == '{' || (mark == '[' && in_value_)) {
      open_ += mark;
      if (open_.size() > limits::settings_depth) too_deep();
    } else if ((mark == '}' || mark == ']') && !open_.empty()) {
      open_.pop_back();
    }
    in_value_ = mark == '=' || open_.ends_with('[');
    dots_ = 0;
    copy(1);
  }

  void copy_string() {
    const char quote = rest_.front();
    const std::string fence(rest_.starts_with(std::string(3, quote)) ? 3 : 1, quote);
    std::size_t end = fence.size();
    while (end < rest_.size() && !rest_.substr(end).starts_with(fence)) {
      if (rest_[end] == '\n' && fence.size() == 1) return copy(end);
      const bool escape = quote == '"' && rest_[end] == '\\';
      if (escape && end + 1 < rest_.size() &&
          "btnfruU\"\\ \t\n"sv.find(rest_[end + 1]) == std::string::npos) {
        fail("a backslash in double quotes begins an escape; write a path with / or in single quotes");
      }
      end += escape ? 2 : 1;
    }
    copy(fence.size() == 1 ? end + 1 : rest_.find_first_not_of(quote, end));
  }

  void bare_value() {
    const auto word = rest_.substr(0, rest_.find_first_of(open_.empty() ? "#\n" : "#\n,]}"));
    replace(word.size(), standard_bare_value(word));
  }

  void copy(std::size_t length) { replace(length, rest_.substr(0, length)); }

  void replace(std::size_t length, std::string_view with) {
    done_ += with;
    rest_.remove_prefix(std::min(length, rest_.size()));
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}, line {}: {}", source_, std::ranges::count(done_, '\n') + 1, cause));
  }

  [[noreturn]] void too_deep() const {
    fail(fmt::format("keys or lists are nested beyond the limit of {}", limits::settings_depth));
  }

  std::string_view rest_;
  const std::string& source_;
  std::string done_;
  std::string open_;  ///< the brackets and braces of the value being read
  bool in_value_ = false;
  std::size_t dots_ = 0;
};

/// `word` without the quotes that a word processor puts round it.
std::string_view without_curly_quotes(std::string_view word) {
  const auto is_quote = [](std::string_view mark) {
    return mark.starts_with("\xE2\x80") && "‘’“”„"sv.find(mark) != std::string::npos;
  };
  constexpr std::size_t width = "“"sv.size();
  if (word.size() < 2 * width || !is_quote(word.substr(0, width)) ||
      !is_quote(word.substr(word.size() - width))) {
    return word;
  }
  return word.substr(width, word.size() - 2 * width);
}

}  // namespace

std::string standard_toml(std::string_view text, const std::string& source) {
  return Rewriter(text, source).run();
}

std::string standard_bare_value(std::string_view word) {
  word = without_curly_quotes(trimmed(word));
  std::string plain = lower_case(word);
  if (plain == "true" || plain == "false") return plain;
  if (!plain.starts_with('_') && !plain.ends_with('_')) std::erase(plain, '_');
  const auto number = parse_number(plain);
  return number ? toml_number(*number) : toml_string(word);
}

std::string toml_number(double value) {
  // TOML reads digits alone as an integer, which has no −0.
  if (value == 0 && std::signbit(value)) return "-0.0";
  return fmt::format("{}", value);
}

std::string toml_string(std::string_view text) {
  std::string written = "\"";
  for (const char c : as_utf8(text)) {
    if (c == '"' || c == '\\') written += '\\';
    const auto code = static_cast<unsigned char>(c);
    written += code < ' ' || code == 0x7F ? fmt::format("\\u{:04X}", code) : std::string(1, c);
  }
  return written + '"';
}

}  // namespace discwave
