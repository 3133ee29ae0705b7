// Where tests find and put files.
#pragma once

#include <filesystem>
#include <string>

namespace discwave::test {

/// The root of the source tree.
std::filesystem::path source_dir();

/// The `discwave` program of this build.
std::filesystem::path program_path();

/// The bytes of a file.
std::string contents(const std::filesystem::path& path);

/// A new empty folder that is removed with this object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

  /// Creates the file `name` with these bytes, and returns its path.
  std::filesystem::path write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace discwave::test
