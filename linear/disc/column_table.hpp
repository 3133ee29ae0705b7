// A column given by its temperature. The pressure follows from hydrostatic balance: d ln p/dz = −z/T, with
// T = p/ρ.
#pragma once

#include <functional>
#include <vector>

#include "linear/disc/disc.hpp"

namespace discwave {

class ColumnTable {
 public:
  /// `height` is z/H and rises from 0; `temperature` is positive. Throws InputError otherwise.
  /// The rows are joined by Steffen's (1990) monotone cubics, which cannot overshoot.
  ColumnTable(const std::vector<double>& height, const std::vector<double>& temperature);

  /// From T/T(0) and its derivative, which are smooth between the rising `joints` and constant above them.
  using Function = std::function<double(double height)>;
  ColumnTable(Function temperature, Function slope, const std::vector<double>& joints);

  using Level = ColumnProfile::Level;
  /// `height` lies between 0 and the last row.
  [[nodiscard]] Level at(double height) const;
  [[nodiscard]] Level operator()(double height) const { return at(height); }
  [[nodiscard]] double temperature(double height) const { return temperature_(height); }

 private:
  /// Extends `nodes_` and `log_pressure_` up to `top`, in pieces across which T changes little.
  void descend_pressure(double top);
  /// ∫ z/T dz within one such piece.
  [[nodiscard]] double weight_between(double bottom, double top) const;

  Function temperature_;
  Function slope_;
  std::vector<double> nodes_{0.0};
  std::vector<double> log_pressure_{0.0};
};

}  // namespace discwave
