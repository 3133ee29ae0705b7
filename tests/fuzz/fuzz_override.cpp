// Any bytes, one --set to a line or else as a case file, give an InputError or a case that reads back the
// same.
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "linear/case/case.hpp"
#include "linear/io/errors.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace discwave;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  // A path could lead to any file of the machine. A slash is let through only after a digit, as in 5/3.
  for (std::size_t at = 0; (at = bytes.find('/', at)) != std::string::npos; ++at) {
    if (at == 0 || bytes[at - 1] < '0' || bytes[at - 1] > '9') return 0;
  }

  std::vector<std::string> overrides;
  std::istringstream lines(bytes);
  for (std::string line; std::getline(lines, line);) overrides.push_back(line);
  Case setup;
  try {
    setup = bytes.starts_with('[') ? parse_case(bytes, "fuzz") : parse_case("", "fuzz", overrides);
  } catch (const InputError&) {
    return 0;
  }
  if (canonical_text(parse_case(to_toml(setup), "written")) != canonical_text(setup)) std::abort();
  if (canonical_text(with_overrides(setup, {})) != canonical_text(setup)) std::abort();
  return 0;
}
