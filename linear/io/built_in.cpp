#include "linear/io/built_in.hpp"

#include <map>

namespace discwave {
namespace {

const std::map<std::string_view, std::string_view>& files() {
  static const std::map<std::string_view, std::string_view> all{
#include "embedded_data.inc"
  };
  return all;
}

}  // namespace

std::string_view program_version() { return DISCWAVE_VERSION; }

std::optional<std::string_view> built_in_file(std::string_view path) {
  const auto found = files().find(path);
  if (found == files().end()) return std::nullopt;
  return found->second;
}

std::vector<std::string> built_in_files(std::string_view prefix) {
  std::vector<std::string> paths;
  for (const auto& [path, text] : files()) {
    if (path.starts_with(prefix)) paths.emplace_back(path);
  }
  return paths;
}

}  // namespace discwave
