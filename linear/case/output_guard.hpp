// What any writer may write over: never an input, and without --force nothing but its own earlier output for
// the same case.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/io/file_lock.hpp"

namespace discwave {

/// A file that is about to be written.
struct Output {
  std::filesystem::path path;
  std::string kind;             ///< the root attribute of an HDF5 file, or else the command's name
  const Case* setup = nullptr;  ///< null: the file is of no one case
  bool force = false;
  std::vector<std::filesystem::path> inputs;  ///< besides the case's file and table
  std::string signature;  ///< words near either end of every text file of this kind; empty for a figure
  bool costly = false;    ///< not even the same case replaces it
  std::string force_option = "--force";  ///< what messages call `force`
};

/// Whether anything stands at `path` that could be lost.
[[nodiscard]] bool is_occupied(const std::filesystem::path& path);

/// Throws InputError if the output is one of the inputs, under whatever name.
void require_no_input(const Output& output);

/// Throws InputError unless the output can be created and may replace what stands there.
void require_replaceable(const Output& output);

/// Call once a table or figure is written. These have no room for their case, so the file system is asked to
/// keep a mark of it with the file, as an extended attribute.
void mark_output(const Output& output);

/// Keeps other discwave processes from writing `path` for as long as it lives. Throws InputError if one is
/// doing so, or if the file cannot be created.
class OutputLock {
 public:
  explicit OutputLock(const std::filesystem::path& path);

 private:
  std::unique_ptr<FileLock> lock_;
};

/// Both together, from before the computing until the file is written.
class OutputGuard {
 public:
  explicit OutputGuard(Output output);

  void mark() const { mark_output(output_); }

 private:
  Output output_;
  OutputLock lock_;
};

}  // namespace discwave
