#include "linear/case/exported_case.hpp"

#include <fstream>

#include "linear/io/errors.hpp"
#include "linear/io/text.hpp"

namespace discwave {

std::optional<std::string> exported_case(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return std::nullopt;  // A pipe can be read only once.
  std::ifstream file(path);
  constexpr std::size_t byte_order_mark = 3;
  std::string line(byte_order_mark + export_signature.size(), '\0');
  file.read(line.data(), std::ssize(line));
  if (line.find(export_signature) == std::string::npos) return std::nullopt;

  std::string toml;
  std::getline(file, line);
  while (std::getline(file, line) && line.starts_with('#')) {
    if (line.starts_with("# radius_inner")) return toml;
    // The case's keys are those with a section. The other lines stay comments, so that messages count right.
    const bool is_key = line.find('.') < line.find(" = ");
    toml += '\n' + std::string(trimmed(is_key ? line.substr(1) : line));
  }
  throw InputError(path.string() + ": the header of this export is truncated, so its case is not whole");
}

}  // namespace discwave
