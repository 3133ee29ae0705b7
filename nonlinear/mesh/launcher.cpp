#include "nonlinear/mesh/launcher.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <initializer_list>
#include <optional>

namespace discwave {
namespace {

/// The value of the first of these variables that is set.
std::optional<int> variable(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const char* value = std::getenv(name);
    if (value != nullptr && *value != '\0') return static_cast<int>(std::strtol(value, nullptr, 10));
  }
  return std::nullopt;
}

bool has_terminal() {
  const int terminal = open("/dev/tty", O_RDONLY | O_CLOEXEC);
  if (terminal >= 0) close(terminal);
  return terminal >= 0;
}

/// A command typed into `srun --pty bash` inherits the variables of a task without being one. The tasks of a
/// further srun from that shell may inherit its port, but not its terminal.
bool is_in_slurm_shell() {
  if (!variable({"SLURM_PTY_PORT"}) || variable({"SLURM_PROCID"}).value_or(0) != 0) return false;
  const auto task = variable({"SLURM_TASK_PID"});
  return !task || (*task != getpid() && has_terminal());
}

Launch of_size(int ranks) { return {std::max(ranks, 1), ranks > 1}; }

}  // namespace

Launch this_launch() {
  if (variable({"DISCWAVE_ALONE"}).value_or(0) != 0) return {};
  // Slurm sets neither of these, so they come from an mpirun, even within its shell: Open MPI's, and MPICH's.
  if (const auto size = variable({"OMPI_COMM_WORLD_SIZE"})) return of_size(*size);
  if (!variable({"MPI_LOCALNRANKS"}) && is_in_slurm_shell()) return {};
  if (const auto size = variable({"PMI_SIZE"})) return of_size(*size);

  const auto rank = variable({"PMIX_RANK", "PALS_RANKID", "PMI_RANK"});
  const auto tasks = variable({"SLURM_STEP_NUM_TASKS"});
  const int fewest =
      std::max({tasks.value_or(1), rank.value_or(0) + 1, variable({"PALS_LOCAL_SIZE"}).value_or(1)});
  return {fewest, fewest > 1 || (rank && !tasks)};
}

}  // namespace discwave
