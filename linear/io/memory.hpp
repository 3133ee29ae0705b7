// Whether a computation fits in memory, and its output on the disk, asked before it begins.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace discwave {

/// The least limit on memory, in bytes, of this process's control group and those above it, which is how
/// containers and batch systems limit a job. `root` stands for "/".
[[nodiscard]] std::optional<double> control_group_memory(const std::filesystem::path& root = "/");

/// The memory of the machine, or less if this process or its job is limited.
[[nodiscard]] double usable_memory();

/// Throws InputError, "`what` need … GB of memory", unless `bytes` are within `usable_memory`.
void require_memory(double bytes, const std::string& what);

/// The same for a file of `bytes` at `path`.
void require_disk_space(const std::filesystem::path& path, double bytes, const std::string& what);

}  // namespace discwave
