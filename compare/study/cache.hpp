// The folder in which studies keep their work. A file's name holds a hash of the resolved case and of the
// solver's version; what the file says of its case is checked as well before it is used.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "compare/study/study.hpp"

namespace discwave {

class FileLock;

class RunCache {
 public:
  explicit RunCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  [[nodiscard]] std::filesystem::path result_path(const Case& setup) const;
  [[nodiscard]] std::filesystem::path amplitude_path(const Case& calibration) const;

  /// The A₀ that was found for `calibration`, unless none was or its file is damaged.
  [[nodiscard]] std::optional<double> amplitude(const Case& calibration) const;
  void store_amplitude(const Case& calibration, double amplitude) const;

  /// The case that is run for `member`, unless its ladder's A₀ is still unknown.
  [[nodiscard]] std::optional<Case> case_to_run(const Member& member) const;

  /// The member's result, if it is there and whole.
  [[nodiscard]] std::optional<std::filesystem::path> finished(const Member& member) const;

 private:
  std::filesystem::path folder_;
};

/// The right to compute one file of a cache, which one process holds at a time. The system takes it back from
/// a process that dies. On a file system without locks every claim succeeds.
class Claim {
 public:
  /// Does not wait. Throws IoError if the lock beside `file` cannot be created.
  explicit Claim(const std::filesystem::path& file);
  ~Claim();
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;

  [[nodiscard]] bool held() const;

 private:
  std::unique_ptr<FileLock> lock_;
};

}  // namespace discwave
