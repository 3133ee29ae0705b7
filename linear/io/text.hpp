// Text as people save and type it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace discwave {

/// `bytes` as UTF-8 with "\n" line ends and no byte-order mark. Takes UTF-8, UTF-16 and UTF-32; a byte that
/// is not UTF-8 is read as Latin-1. Throws InputError, naming `source`, if the bytes are not text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& source);

/// The decoded text of a file or pipe. Throws InputError if it cannot be read or exceeds `most_bytes`.
[[nodiscard]] std::string read_text(const std::filesystem::path& path, std::size_t most_bytes);

/// Well-formed UTF-8 stays as it is, and any other byte is read as Latin-1.
[[nodiscard]] std::string as_utf8(std::string_view bytes);

[[nodiscard]] std::string lower_case(std::string_view text);

/// Without blanks, no-break spaces included, at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] std::string joined(const std::vector<std::string>& items, std::string_view separator);

/// Users' text for a message: in quotes, on one line, and cut short if it is long.
[[nodiscard]] std::string excerpt(std::string_view text);

/// A finite number in any locale: "1", "+.5", "1e-3", Fortran's "1.0D-3" and "1.0-100".
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// The candidate that `word` is most likely a misspelling of, if any is near. Letter case does not count.
[[nodiscard]] std::optional<std::string> nearest_word(std::string_view word,
                                                      const std::vector<std::string>& candidates);

/// The end of a message about an unknown word: "did you mean X?", or else "the choices are A, B, C".
[[nodiscard]] std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace discwave
