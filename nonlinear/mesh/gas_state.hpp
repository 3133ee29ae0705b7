#pragma once

#include "linear/io/field.hpp"

namespace discwave {

/// The gas at one instant, at zone centres. `energy` is the internal energy per unit volume.
struct GasState {
  Field density;
  Field energy;
  Field velocity_r;
  Field velocity_theta;
  Field velocity_phi;
};

}  // namespace discwave
