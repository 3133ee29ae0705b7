// Output that is either whole or absent.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace discwave {

class FileLock;

/// Checks, before any computing, that a file can be created at `path`. Leaves nothing behind, and clears
/// the folder of what killed writers left. Throws InputError with the path and the cause (no such folder, a
/// folder of that name, no permission).
void require_writable_file(const std::filesystem::path& path);

/// Creates the folder `path` if need be, and checks that files can be created in it. Throws InputError.
void require_writable_folder(const std::filesystem::path& path);

/// A file that is written aside, and takes its name only once it is whole and on the disk.
/// Without `commit` the partial file is removed, and whatever stood under the name stays.
class PendingFile {
 public:
  explicit PendingFile(std::filesystem::path target);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  /// Where to write.
  [[nodiscard]] const std::filesystem::path& path() const { return aside_; }

  /// Claims disk space for a file of `bytes`, so that writing within them cannot run out of it. Throws
  /// IoError.
  void reserve(std::size_t bytes);

  /// Flushes the file, renames it and flushes its folder. Throws IoError.
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path aside_;
  std::unique_ptr<FileLock> lock_;  ///< on `aside_`
  int descriptor_ = -1;             ///< open until the file has its name
};

/// Writes `bytes` to `path` through a PendingFile. Throws IoError.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace discwave
