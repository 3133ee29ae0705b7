// Snapshots of a run, in the folder NAME-snapshots beside its output: one HDF5 file each, in the plain layout
// that `import` reads, and snapshots.xdmf, which ParaView opens as a time series in true (R, z) geometry.
#pragma once

#include <filesystem>
#include <vector>

#include "nonlinear/run/simulation.hpp"

namespace discwave {

/// All ranks call every member.
class Snapshots {
 public:
  /// One every `periods`, rounded to whole beats. Throws InputError if that is under a beat, gives too many
  /// files, or the folder cannot be written.
  Snapshots(const Case& setup, const std::filesystem::path& output, double periods, const Ranks& ranks);

  /// Removes the snapshots that are later than the simulation, which an earlier run or attempt left, or all
  /// of them if it has not begun.
  void begin(Simulation& simulation);

  /// Writes a snapshot if one is due; none is within a beat.
  void offer(Simulation& simulation);

 private:
  void write_mesh() const;
  void write_index() const;

  std::filesystem::path folder_;
  Grid grid_;
  double beat_length_;
  std::int64_t interval_ = 0;
  std::vector<std::int64_t> beats_;  ///< of the snapshots that stand in the folder
};

/// The snapshots beside `output`, in order of time.
[[nodiscard]] std::vector<std::filesystem::path> snapshot_files(const std::filesystem::path& output);

/// Removes them with their mesh and index, and their folder if nothing else is in it.
void remove_snapshots(const std::filesystem::path& output);

/// Writes the present gas, whatever its state, as one snapshot.
void write_snapshot(const std::filesystem::path& path, Simulation& simulation);

}  // namespace discwave
