#include "linear/io/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "linear/io/errors.hpp"

namespace discwave {

namespace fs = std::filesystem;

std::optional<double> control_group_memory(const fs::path& root) {
  std::optional<double> least;
  const auto descend = [&](fs::path folder, const fs::path& group, const char* file) {
    const auto read = [&] {
      if (double limit = 0; std::ifstream(folder / file) >> limit)
        least = std::min(least.value_or(limit), limit);
    };
    read();
    for (const fs::path& part : group.relative_path()) {
      folder /= part;
      read();
    }
  };
  // Each line is "number:controllers:group"; version 2 names no controllers.
  fs::path unified;
  fs::path legacy;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    if (controllers.empty()) unified = group;
    if (controllers.find("memory") != std::string::npos) legacy = group;
  }
  descend(root / "sys/fs/cgroup", unified, "memory.max");
  descend(root / "sys/fs/cgroup/memory", legacy, "memory.limit_in_bytes");
  return least;
}

double usable_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return std::min(bytes, control_group_memory().value_or(bytes));
}

void require_memory(double bytes, const std::string& what) {
  const double usable = usable_memory();
  if (bytes <= usable) return;
  throw InputError(
      fmt::format("{} need {:.3g} GB of memory, and there are {:.3g} GB", what, bytes / 1e9, usable / 1e9));
}

void require_disk_space(const fs::path& path, double bytes, const std::string& what) {
  std::error_code unknown;
  const auto disk = fs::space(path.has_parent_path() ? path.parent_path() : ".", unknown);
  const auto available = static_cast<double>(disk.available);
  if (unknown || disk.capacity == 0 || bytes <= available) return;
  throw InputError(fmt::format("{} need {:.3g} GB for {}, and its disk has {:.3g} GB free", what, bytes / 1e9,
                               path.string(), available / 1e9));
}

}  // namespace discwave
