#include "nonlinear/run/start.hpp"

#include "linear/case/output_guard.hpp"
#include "linear/case/result_file.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/snapshots.hpp"

namespace discwave {
namespace {

namespace fs = std::filesystem;

bool holds_run(const fs::path& path) {
  try {
    return Hdf5Reader(path).text_attribute("/", "kind") == "run";
  } catch (const InputError&) {
    return false;
  }
}

/// A fresh run clears away the files that an earlier one left beside the result.
void require_room_beside(const Output& result, const Checkpoints& checkpoints) {
  if (!result.force && checkpoints.exist()) {
    throw InputError(checkpoints.path().string() +
                     " holds an unfinished run; go on with --resume, or discard it with --force");
  }
  const fs::path failure = failure_path(result.path);
  const std::vector<fs::path> snapshots = snapshot_files(result.path);
  std::vector<fs::path> cleared = snapshots;
  cleared.insert(cleared.end(), {failure, checkpoints.path(), checkpoints.previous_path()});
  for (const fs::path& path : cleared) require_no_input({.path = path, .setup = result.setup});
  if (is_occupied(failure)) require_replaceable({.path = failure, .kind = "snapshot", .force = result.force});
  if (!snapshots.empty())
    require_replaceable(
        {.path = snapshots.front(), .kind = "snapshot", .setup = result.setup, .force = result.force});
}

}  // namespace

Start choose_start(const Case& setup, const fs::path& output, const RunOptions& options) {
  const Checkpoints checkpoints(output, {});
  Output result{.path = output, .kind = "run", .setup = &setup, .force = options.force, .costly = true};
  // A run may go on from the very file that gives its case, but from no other input.
  if (!is_hdf5(output)) require_no_input(result);

  if (options.resume) {
    const bool unfinished = checkpoints.exist();
    const bool free = options.force || !is_occupied(output);
    if (unfinished && (free || checkpoints.were_to_replace_output(setup))) return Start::from_checkpoint;
    if (!options.force && is_run_of(output, setup)) return Start::finished;
    if (unfinished) {
      result.force_option = "--resume --force, which goes on from " + checkpoints.path().string();
    } else if (holds_run(output) && (!options.force || can_extend(output, setup))) {
      return Start::from_result;
    }
  }
  require_replaceable(result);
  require_room_beside(result, checkpoints);
  return Start::afresh;
}

fs::path failure_path(const fs::path& output) { return beside(output, ".failed.h5"); }

}  // namespace discwave
