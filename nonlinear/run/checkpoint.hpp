// Checkpoints of a run, beside its output: NAME.checkpoint.h5, and the one before it,
// NAME.checkpoint-previous.h5. They hold whole fields, so any number of ranks can go on from one. All ranks
// call every member.
#pragma once

#include <filesystem>
#include <memory>

#include "linear/io/monitor.hpp"
#include "nonlinear/run/simulation.hpp"

namespace discwave {

/// A simulation, and which try at `forcing.mach` it is, from 1.
struct Attempt {
  std::unique_ptr<Simulation> simulation;
  int number = 1;
};

class Checkpoints {
 public:
  Checkpoints(const std::filesystem::path& output, const Ranks& ranks);

  [[nodiscard]] const std::filesystem::path& path() const { return newest_; }
  [[nodiscard]] bool exist() const;

  /// Throws IoError, and then the earlier checkpoints still stand.
  void save(const Attempt& attempt) const;

  /// The newest checkpoint that is whole. Throws InputError if none is, or if it is of another case.
  /// The run keeps the automatic atmosphere that it began with.
  [[nodiscard]] Attempt load(const Case& setup, int threads, const Monitor& monitor) const;

  void remove() const;

 private:
  std::filesystem::path newest_;
  std::filesystem::path previous_;
  Ranks ranks_;
};

/// `output` with `suffix` in place of its ".h5".
[[nodiscard]] std::filesystem::path beside(const std::filesystem::path& output, const std::string& suffix);

}  // namespace discwave
