// Reflection in θ, at the wedge's walls and at the mirror. Each fills the ghost entries at both ends of one
// line.
#pragma once

#include "nonlinear/mesh/grid.hpp"

namespace discwave {

class Walls {
 public:
  explicit Walls(const Grid& grid)
      : columns_(grid.columns()), straddles_(grid.mirror && grid.polar_zones % 2 == 1 ? 1 : 0) {}

  /// For a quantity at zone centres in θ, which reflection leaves as it is.
  void reflect_even(double* line) const {
    line[-1] = line[0];
    line[-2] = line[1];
    line[columns_] = line[columns_ - 1 - straddles_];
    line[columns_ + 1] = line[columns_ - 2 - straddles_ < 0 ? 0 : columns_ - 2 - straddles_];
  }

  /// For v_θ, which lives on the θ-faces and changes sign.
  void reflect_odd(double* line) const {
    line[0] = 0;
    line[-1] = -line[1];
    line[columns_] = straddles_ != 0 ? -line[columns_ - 1] : 0;
    line[columns_ + 1] = -line[columns_ - 1 - straddles_];
  }

 private:
  int columns_;
  int straddles_;  ///< 1 if the mirror runs through the middle of the last zone, 0 if along its face
};

}  // namespace discwave
