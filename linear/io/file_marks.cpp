#include "linear/io/file_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#if defined(__linux__) || defined(__APPLE__)
#include <sys/xattr.h>
#endif

#include "linear/io/number.hpp"

namespace discwave {
namespace {

[[maybe_unused]] constexpr const char* attribute = "user.discwave";

}  // namespace

std::string ends_of(const std::filesystem::path& path) {
  constexpr std::streamoff end_bytes = 1 << 16;
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const std::streamoff size = std::max<std::streamoff>(file.tellg(), 0);
  const std::streamoff length = std::min(size, end_bytes);
  std::string bytes(2 * length, '\0');
  file.seekg(0).read(bytes.data(), length);
  file.seekg(size - length).read(bytes.data() + length, length);
  return file ? bytes : "";
}

std::string fingerprint(const std::filesystem::path& path) {
  std::error_code absent;
  return fmt::format("{:x}-{:016x}", std::filesystem::file_size(path, absent), stable_hash(ends_of(path)));
}

void write_mark([[maybe_unused]] const std::filesystem::path& path,
                [[maybe_unused]] const std::string& mark) {
#if defined(__linux__)
  setxattr(path.c_str(), attribute, mark.data(), mark.size(), 0);
#elif defined(__APPLE__)
  setxattr(path.c_str(), attribute, mark.data(), mark.size(), 0, 0);
#endif
}

std::string read_mark([[maybe_unused]] const std::filesystem::path& path) {
  std::string mark(256, '\0');
  long length = 0;
#if defined(__linux__)
  length = getxattr(path.c_str(), attribute, mark.data(), mark.size());
#elif defined(__APPLE__)
  length = getxattr(path.c_str(), attribute, mark.data(), mark.size(), 0, 0);
#endif
  mark.resize(std::max(length, 0L));
  return mark;
}

}  // namespace discwave
