// Kept for programs that call it. The commands use the guard that all writers share.
#pragma once

#include <filesystem>

namespace discwave {

/// Throws InputError if `output` is an HDF5 file other than an exported state, unless `force`.
[[deprecated("protects HDF5 files only; check the output's kind with read_header")]] void protect_runs(
    const std::filesystem::path& output, bool force);

}  // namespace discwave
