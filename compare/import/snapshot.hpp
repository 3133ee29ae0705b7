// One instant of another code's run, whatever the layout of its file.
#pragma once

#include <filesystem>
#include <vector>

#include "linear/io/field.hpp"

namespace discwave {

/// Primitive variables at the zone centres, indexed (r, θ).
struct Snapshot {
  std::vector<double> radius;
  std::vector<double> theta;
  Field density;
  Field pressure;
  Field velocity_r;
  Field velocity_theta;
  Field velocity_phi;  ///< empty if the file has none
};

/// The time of an Athena++ or plain HDF5 snapshot, without reading its fields. Throws InputError.
[[nodiscard]] double snapshot_time(const std::filesystem::path& path);

/// Reads either layout; `gamma` turns a total energy into a pressure. Throws InputError, with the place,
/// unless the axes rise, every value is finite, and density and pressure are positive.
[[nodiscard]] Snapshot read_snapshot(const std::filesystem::path& path, double gamma);

}  // namespace discwave
