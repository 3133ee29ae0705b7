// Where a run into a file begins, given what already stands there.
#pragma once

#include <filesystem>

#include "nonlinear/run/checkpoint.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {

enum class Start {
  afresh,
  from_checkpoint,
  from_result,  ///< of a shorter run
  finished
};

/// Changes nothing. Throws InputError if the run would replace or discard what it may not. The root alone
/// calls it.
[[nodiscard]] Start choose_start(const Case& setup, const std::filesystem::path& output,
                                 const RunOptions& options);

/// Where a run that fails keeps its last state.
[[nodiscard]] std::filesystem::path failure_path(const std::filesystem::path& output);

}  // namespace discwave
