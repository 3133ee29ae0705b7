// The disc at rest on the zones of a case.
#pragma once

#include <filesystem>
#include <vector>

#include "linear/disc/stability.hpp"
#include "linear/io/field.hpp"

namespace discwave {

/// In the code's units, with the tapers and the atmosphere. Fields are indexed (radius, θ).
struct DiscFields {
  std::vector<double> radius;  ///< spherical
  std::vector<double> theta;
  Field density;
  Field temperature;                 ///< p/ρ
  Field rotation;                    ///< Ω
  Field epicyclic_squared;           ///< κ²
  Field buoyancy_squared;            ///< N²
  Field growth_rate;                 ///< by the Solberg–Høiland criterion; 0 where the gas is stable
  std::vector<double> aspect_ratio;  ///< H/R in the mid-plane
};

/// The wedge must have passed `check_equilibrium`.
[[nodiscard]] DiscFields disc_fields(const Case& setup, std::vector<double> radii, std::vector<double> theta);

void write_disc_fields(const std::filesystem::path& path, const Case& setup, const DiscFields& fields);

}  // namespace discwave
