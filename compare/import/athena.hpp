// The .athdf files of Athena++. Variables stand in datasets indexed [variable, block, φ, θ, r], and
// /LogicalLocations gives each mesh block's place in the grid of blocks.
#pragma once

#include "compare/import/snapshot.hpp"
#include "linear/io/hdf5.hpp"

namespace discwave {

[[nodiscard]] bool is_athena(const Hdf5Reader& file);

/// Joins the mesh blocks without their ghost zones, and averages over φ. Takes primitive or conserved
/// variables, and sums over φ. Throws InputError for other coordinates than spherical polar, for mesh
/// refinement, for a missing grid or variable, and for integers.
[[nodiscard]] Snapshot read_athena(const Hdf5Reader& file, double gamma);

}  // namespace discwave
