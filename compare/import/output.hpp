// What `export` and `import` may write over.
#pragma once

#include <filesystem>

namespace discwave {

/// Throws InputError if `output` is a finished run or a snapshot, which take long to make again, unless
/// `force`.
void protect_runs(const std::filesystem::path& output, bool force);

}  // namespace discwave
