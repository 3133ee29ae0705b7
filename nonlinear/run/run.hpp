// Nonlinear runs of a case.
#pragma once

#include <filesystem>
#include <optional>

#include "linear/case/case.hpp"
#include "linear/io/monitor.hpp"
#include "nonlinear/diagnostics/result.hpp"
#include "nonlinear/mesh/ranks.hpp"

namespace discwave {

/// Rises whenever the same case would give other numbers; caches and checkpoints are keyed by it.
inline constexpr int solver_version = 4;

struct RunOptions {
  int threads = 0;                         ///< 0: every core. The result does not depend on it.
  bool resume = false;                     ///< go on from the checkpoint beside the output, if there is one
  bool force = false;                      ///< replace a finished result, and discard a checkpoint
  std::optional<double> wall_seconds;      ///< stop with a checkpoint after this long
  double checkpoint_seconds = 60;          ///< between periodic checkpoints
  std::optional<double> snapshot_periods;  ///< between snapshots
  Ranks ranks;                             ///< that share the run; the root alone gets the whole result
  bool say_if_no_checkpoint = false;       ///< with `resume`: note that the run starts from the beginning
};

/// Refuses, before any computing, a case that cannot be run: a table, γ = 1, Ω² < 0, a grid too large for
/// memory. Throws InputError; returns warnings.
std::vector<std::string> check_runnable(const Case& setup);

/// Runs a case in memory, finding A₀ first if the case gives `forcing.mach`. Throws InputError, and
/// NumericalError if the run fails. Several threads may each run a case at once.
[[nodiscard]] RunResult simulate(const Case& setup, int threads = 0, const Monitor& monitor = {});

/// Runs a case into the file `output`, with checkpoints beside it. Throws as `simulate` does, InputError if
/// `output` cannot or may not be written, and Stopped after saving a checkpoint.
RunResult run_case(const Case& setup, const std::filesystem::path& output, const RunOptions& options,
                   const Monitor& monitor = {});

/// Whether `path` holds a whole result of this case from this version of the solver.
[[nodiscard]] bool is_finished_run(const std::filesystem::path& path, const Case& setup);

/// A₀ for the case: `forcing.amplitude`, or what gives `forcing.mach` by linear theory and coarse runs.
[[nodiscard]] double find_amplitude(const Case& setup, int threads = 0, const Monitor& monitor = {});

/// The zone updates that a run takes if its step stays that of the disc at rest.
[[nodiscard]] double expected_zone_updates(const Case& setup);

/// Zone updates a second on one core of this machine, from a trial of a few hundredths of a second.
[[nodiscard]] double trial_speed();

}  // namespace discwave
