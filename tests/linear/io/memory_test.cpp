#include "linear/io/memory.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;

TEST_CASE("the limit on memory is the least of the job's control group and those above it") {
  const test::Scratch root;
  CHECK_FALSE(control_group_memory(root.path()));
  SECTION("version 2") {
    root.write("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
    root.write("sys/fs/cgroup/slurm/memory.max", "9000\n");
    root.write("sys/fs/cgroup/slurm/job_7/memory.max", "2000\n");
    root.write("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
    root.write("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
  }
  SECTION("version 1") {
    root.write("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/job_7\n0::/\n");
    root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    root.write("sys/fs/cgroup/memory/job_7/memory.limit_in_bytes", "2000\n");
    root.write("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n");
  }
  SECTION("a container, which sees its own group as the root") {
    root.write("proc/self/cgroup", "0::/docker/1f\n");
    root.write("sys/fs/cgroup/memory.max", "2000\n");
  }
  CHECK(control_group_memory(root.path()) == 2000);
}

TEST_CASE("a file that its disk cannot hold is refused") {
  const test::Scratch folder;
  CHECK_NOTHROW(require_disk_space(folder / "a.h5", 1, "the zones"));
  CHECK_THROWS_WITH(require_disk_space(folder / "a.h5", 1e21, "the zones"), ContainsSubstring("GB free"));
}
