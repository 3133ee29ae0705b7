#include "nonlinear/mesh/launcher.hpp"

#include <unistd.h>

#include <cstdlib>
#include <map>
#include <string>
#include <utility>

#include "tests/support/catch.hpp"

using namespace discwave;

namespace {

using Variables = std::map<std::string, std::string>;

/// The ranks, and whether MPI is asked, under these variables.
std::pair<int, bool> launch_with(const Variables& variables) {
  for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), 1);
  const Launch launch = this_launch();
  for (const auto& [name, value] : variables) unsetenv(name.c_str());
  return {launch.ranks, launch.shared};
}

}  // namespace

TEST_CASE("a command typed into Slurm's shell is alone, and a launcher's task is not") {
  const auto in_shell = [](Variables more) {
    more.insert({{"SLURM_STEP_NUM_TASKS", "4"}, {"SLURM_PROCID", "0"}, {"SLURM_PTY_PORT", "4711"}});
    return launch_with(more);
  };
  CHECK(in_shell({}) == std::pair(1, false));
  CHECK(in_shell({{"PMI_SIZE", "4"}, {"PMIX_RANK", "0"}}) == std::pair(1, false));
  CHECK(in_shell({{"OMPI_COMM_WORLD_SIZE", "2"}}) == std::pair(2, true));
  CHECK(in_shell({{"PMI_SIZE", "2"}, {"MPI_LOCALNRANKS", "2"}}) == std::pair(2, true));
  CHECK(in_shell({{"SLURM_TASK_PID", std::to_string(getpid())}}) == std::pair(4, true));
  CHECK(in_shell({{"SLURM_PROCID", "1"}}) == std::pair(4, true));
  CHECK(launch_with({{"SLURM_STEP_NUM_TASKS", "4"}}) == std::pair(4, true));
  CHECK(launch_with({{"SLURM_STEP_NUM_TASKS", "4"}, {"DISCWAVE_ALONE", "1"}}) == std::pair(1, false));
}

TEST_CASE("a launcher that gives only the rank is noticed") {
  for (const char* name : {"PMIX_RANK", "PALS_RANKID", "PMI_RANK"}) {
    CHECK(launch_with({{name, "0"}}) == std::pair(1, true));
    CHECK(launch_with({{name, "2"}}) == std::pair(3, true));
    CHECK(launch_with({{name, "0"}, {"OMPI_COMM_WORLD_SIZE", "1"}}) == std::pair(1, false));
  }
}
