#include "linear/io/number.hpp"

#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace discwave {

// std::from_chars would do this, but libc++ before version 20 has it for integers only.
std::optional<double> take_number(std::string_view& text) {
  static const auto plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string digits(text.substr(0, text.find_first_not_of("0123456789.eE+-")));
  if (digits.starts_with('+')) return std::nullopt;
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(digits.c_str(), &end, plain);
  const bool underflows = errno == ERANGE && value == 0;
  if (end == digits.c_str() || underflows || !std::isfinite(value)) return std::nullopt;
  text.remove_prefix(end - digits.c_str());
  return value;
}

std::uint64_t stable_hash(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

}  // namespace discwave
