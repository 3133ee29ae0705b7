// Columns that the tests of local modes share.
#pragma once

#include <cmath>
#include <functional>

#include "linear/modes/mode.hpp"

namespace discwave::test {

inline Column isothermal_column(double gamma, double wall) {
  return {{.model = DiscModel::isothermal, .gamma = gamma}, wall};
}

/// β follows from τ = (8/3) (1 + β^(−1/n)/(n + 1))⁴.
inline Column polytropic_column(double gamma, double index, double optical_depth, double wall) {
  const double beta = std::pow((index + 1) * (std::pow(3 * optical_depth / 8, 0.25) - 1), -index);
  return {{.model = DiscModel::polytropic, .gamma = gamma, .polytropic_index = index, .beta = beta}, wall};
}

inline Column standard_polytrope() { return polytropic_column(5.0 / 3, 1.5, 22800, 3); }

inline Column tabulated_column(const std::function<double(double)>& temperature, double wall, int rows) {
  DiscSettings disc{.model = DiscModel::table, .gamma = 5.0 / 3};
  for (int row = 0; row < rows; ++row) {
    disc.table_height.push_back(wall * row / (rows - 1));
    disc.table_temperature.push_back(temperature(disc.table_height.back()));
  }
  return {disc, wall};
}

inline Mode at_frequency(const Column& column, const char* name, double frequency) {
  return mode_at_frequency(column, parse_mode_name(name), frequency);
}

inline Mode at_wavenumber(const Column& column, const char* name, double wavenumber) {
  return mode_at_wavenumber(column, parse_mode_name(name), wavenumber);
}

}  // namespace discwave::test
