#pragma once

#include <filesystem>

#include "nonlinear/diagnostics/result.hpp"

namespace discwave {

/// Writes a result aside and then renames it; empty parts are left out.
/// Throws NumericalError if any value is not finite, and IoError.
void write_result(const std::filesystem::path& path, const RunResult& result);

enum class ResultPart { everything, profiles_only };

/// Reads what `run` or `import` wrote. Throws InputError for any other file, or a damaged one.
[[nodiscard]] RunResult read_result(const std::filesystem::path& path,
                                    ResultPart part = ResultPart::everything);

}  // namespace discwave
