// Ways to recognise a file without reading all of it.
#pragma once

#include <filesystem>
#include <string>

namespace discwave {

/// The first and the last 64 KiB of a file; empty if it cannot be read.
[[nodiscard]] std::string ends_of(const std::filesystem::path& path);

/// A word made from a file's size and ends, which a copy of the file shares.
[[nodiscard]] std::string fingerprint(const std::filesystem::path& path);

/// A short text that is kept with a file as an extended attribute. Where the file system has none, nothing is
/// written, and every mark is empty.
void write_mark(const std::filesystem::path& path, const std::string& mark);
[[nodiscard]] std::string read_mark(const std::filesystem::path& path);

}  // namespace discwave
