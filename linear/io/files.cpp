#include "linear/io/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>
#include <vector>

#include "linear/io/errors.hpp"
#include "linear/io/file_lock.hpp"

namespace discwave {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& path, std::string_view cause) {
  throw IoError(fmt::format("{}: cannot write it: {}", path.string(), cause));
}

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// The file that `path` names: a link is followed, not replaced. Renaming must never put a file in the place
/// of a device or a pipe, nor of a file that its owner has protected.
fs::path replaceable_target(const fs::path& path) {
  if (path.empty()) throw IoError("the name of the output is empty");
  std::error_code error;
  const auto status = fs::status(path, error);
  if (fs::is_directory(status)) cannot_write(path, "it is a folder");
  if (status.type() == fs::file_type::none) cannot_write(path, error.message());
  if (!fs::is_directory(folder_of(path), error)) {
    cannot_write(path, "there is no folder " + folder_of(path).string());
  }
  if (!fs::exists(status)) return path;
  if (!fs::is_regular_file(status)) cannot_write(path, "it is not a regular file");
  if (access(path.c_str(), W_OK) != 0) cannot_write(path, std::strerror(errno));
  if (!fs::is_symlink(path, error)) return path;
  fs::path resolved = fs::canonical(path, error);
  if (error) cannot_write(path, error.message());
  return resolved;
}

/// Makes the file `bytes` longer than `held`, with disk space behind them. Returns 0 or an error number.
int allocate(int descriptor, off_t held, off_t bytes) {
#if defined(_POSIX_ADVISORY_INFO) && _POSIX_ADVISORY_INFO > 0
  int error = EINTR;
  while (error == EINTR) error = posix_fallocate(descriptor, held, bytes);
  return error == EOPNOTSUPP || error == EINVAL ? 0 : error;
#else
  const std::vector<char> zeros(std::min<off_t>(bytes, 1 << 20));
  for (off_t done = 0; done < bytes;) {
    const auto length = std::min<off_t>(bytes - done, std::ssize(zeros));
    const auto written = pwrite(descriptor, zeros.data(), length, held + done);
    if (written < 0 && errno != EINTR) return errno;
    done += std::max<off_t>(written, 0);
  }
  return 0;
#endif
}

}  // namespace

// The lock is a file of its own, because HDF5 may lock the file that it writes.
PendingFile::PendingFile(fs::path target) : target_(std::move(target)) {
  target_ = replaceable_target(target_);
  for (int slot = 0; slot < 1000; ++slot) {
    aside_ = partial_name(target_, slot);
    lock_ = std::make_unique<FileLock>(lock_name(aside_));
    if (lock_->busy()) continue;
    descriptor_ = open(aside_.c_str(), O_RDWR | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) return;
    const int cause = errno;
    const bool another_users = access(aside_.c_str(), F_OK) == 0;
    if (!another_users) cannot_write(target_, std::strerror(cause));
  }
  cannot_write(target_, "too many programs are writing it");
}

PendingFile::~PendingFile() {
  if (descriptor_ < 0) return;
  unlink(aside_.c_str());
  close(descriptor_);
}

void PendingFile::reserve(std::size_t bytes) {
  const off_t held = lseek(descriptor_, 0, SEEK_END);
  const off_t more = static_cast<off_t>(bytes) - held;
  if (const int error = more > 0 ? allocate(descriptor_, held, more) : 0)
    cannot_write(target_, std::strerror(error));
}

void PendingFile::commit() {
  struct stat replaced {};
  if (stat(target_.c_str(), &replaced) == 0) fchmod(descriptor_, replaced.st_mode & 0777U);
  if (fsync(descriptor_) != 0 || rename(aside_.c_str(), target_.c_str()) != 0) {
    cannot_write(target_, std::strerror(errno));
  }
  close(std::exchange(descriptor_, -1));
  lock_.reset();
  // The file is whole under either name, so a folder that cannot be flushed is no failure.
  if (const int folder = open(folder_of(target_).c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
}

void require_writable_file(const fs::path& path) {
  try {
    const PendingFile trial(path);
    clear_leftovers(folder_of(trial.path()));
  } catch (const IoError& error) {
    throw InputError(error.what());
  }
}

void require_writable_folder(const fs::path& path) {
  if (path.empty()) throw InputError("the name of the output folder is empty");
  std::error_code error;
  if (fs::exists(path, error) && !fs::is_directory(path, error)) {
    throw InputError(path.string() + ": cannot write there: it is a file, not a folder");
  }
  fs::create_directories(path, error);
  if (error)
    throw InputError(fmt::format("{}: cannot create the folder: {}", path.string(), error.message()));
  std::string trial = (path / ".trial-XXXXXX").string();
  const int descriptor = mkstemp(trial.data());
  if (descriptor < 0) {
    throw InputError(fmt::format("{}: cannot write there: {}", path.string(), std::strerror(errno)));
  }
  close(descriptor);
  unlink(trial.c_str());
  clear_leftovers(path);
}

void write_file(const fs::path& path, std::string_view bytes) {
  PendingFile pending(path);
  std::FILE* file = std::fopen(pending.path().c_str(), "wbe");
  if (file == nullptr) cannot_write(path, std::strerror(errno));
  const bool whole = bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  if (std::fclose(file) != 0 || !whole) cannot_write(path, std::strerror(errno));
  pending.commit();
}

}  // namespace discwave
