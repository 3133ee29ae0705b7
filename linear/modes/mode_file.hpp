// Eigenfunctions as CSV or HDF5; docs/modes.md describes both.
#pragma once

#include <filesystem>
#include <span>

#include "linear/case/case.hpp"
#include "linear/modes/mode.hpp"

namespace discwave {

/// Throws InputError unless `path` ends in .csv, .h5 or .hdf5 and can be written.
void require_mode_file(const std::filesystem::path& path);

/// Writes each of `modes`, which were solved in the column of `setup`, at `heights` (z/H). A quantity too
/// large for a double is left out: its CSV cells are empty, and its HDF5 dataset is absent.
void write_mode_file(const std::filesystem::path& path, const Case& setup, std::span<const Mode> modes,
                     std::span<const double> heights);

/// The same for modes of the case's column at another radius.
void write_mode_file(const std::filesystem::path& path, const Case& setup, const Column& column,
                     std::span<const Mode> modes, std::span<const double> heights);

}  // namespace discwave
