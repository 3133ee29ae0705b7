// A column given by its temperature. The rows are joined by Steffen's (1990) monotone cubics, which cannot
// overshoot, and the pressure follows from hydrostatic balance: d ln p/dz = −z/T, with T = p/ρ.
#pragma once

#include <memory>
#include <vector>

namespace discwave {

class ColumnTable {
 public:
  /// `height` is z/H and rises from 0; `temperature` is positive. Throws InputError otherwise.
  ColumnTable(const std::vector<double>& height, const std::vector<double>& temperature);

  struct Level {
    double log_density;       ///< ln(ρ/ρ_c)
    double temperature;       ///< over that of the mid-plane
    double density_gradient;  ///< d ln ρ/dz
  };
  /// `height` lies between 0 and the last row.
  [[nodiscard]] Level at(double height) const;

 private:
  /// Extends `nodes_` and `log_pressure_` up to `top`, in pieces across which T changes little.
  void descend_pressure(double top);
  /// ∫ z/T dz within one such piece.
  [[nodiscard]] double weight_between(double bottom, double top) const;

  struct Spline;
  std::shared_ptr<const Spline> spline_;
  std::vector<double> nodes_{0.0};
  std::vector<double> log_pressure_{0.0};
};

}  // namespace discwave
