#include "linear/disc/column_table.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include <fmt/format.h>
#include <gsl/gsl_spline.h>
#include <boost/math/quadrature/gauss.hpp>

#include "linear/io/errors.hpp"

namespace discwave {

namespace {

void check_rows(const std::vector<double>& height, const std::vector<double>& temperature) {
  if (height.size() < 2 || height.size() != temperature.size() || height.front() != 0) {
    throw InputError("disc.table: a column needs at least two rows, the first at z = 0");
  }
  for (std::size_t row = 0; row < height.size(); ++row) {
    const bool rises = row == 0 || height[row] > height[row - 1];
    if (!rises || !(temperature[row] > 0) || !std::isfinite(height[row] + temperature[row])) {
      throw InputError(
          fmt::format("disc.table: row {}: z must rise and the temperature must be positive", row + 1));
    }
  }
}

}  // namespace

ColumnTable::ColumnTable(const std::vector<double>& height, const std::vector<double>& temperature) {
  check_rows(height, temperature);
  // A mirrored row below the mid-plane makes the slope vanish there.
  std::vector<double> abscissa{-height[1]};
  std::vector<double> ordinate{temperature[1] / temperature[0]};
  for (std::size_t row = 0; row < height.size(); ++row) {
    abscissa.push_back(height[row]);
    ordinate.push_back(temperature[row] / temperature[0]);
  }
  const std::shared_ptr<gsl_spline> cubics(gsl_spline_alloc(gsl_interp_steffen, abscissa.size()),
                                           gsl_spline_free);
  gsl_spline_init(cubics.get(), abscissa.data(), ordinate.data(), abscissa.size());
  // GSL aborts the process outside the rows, where rounding could otherwise land.
  const auto by = [&](auto evaluate) {
    return [cubics, evaluate, top = height.back()](double z) {
      return evaluate(cubics.get(), std::clamp(z, 0.0, top), nullptr);
    };
  };
  temperature_ = by(gsl_spline_eval);
  slope_ = by(gsl_spline_eval_deriv);
  for (std::size_t row = 1; row < height.size(); ++row) descend_pressure(height[row]);
}

ColumnTable::ColumnTable(Function temperature, Function slope, const std::vector<double>& joints)
    : temperature_(std::move(temperature)), slope_(std::move(slope)) {
  for (const double joint : joints) descend_pressure(joint);
}

void ColumnTable::descend_pressure(double top) {
  const double bottom = nodes_.back();
  const double middle = (bottom + top) / 2;
  if (std::abs(std::log(temperature_(top) / temperature_(bottom))) > 0.02 && middle > bottom &&
      middle < top) {
    descend_pressure(middle);
    descend_pressure(top);
    return;
  }
  log_pressure_.push_back(log_pressure_.back() - weight_between(bottom, top));
  nodes_.push_back(top);
}

double ColumnTable::weight_between(double bottom, double top) const {
  return boost::math::quadrature::gauss<double, 7>::integrate(
      [&](double height) { return height / temperature_(height); }, bottom, top);
}

ColumnTable::Level ColumnTable::at(double height) const {
  const auto piece = std::upper_bound(nodes_.begin() + 1, nodes_.end(), height) - nodes_.begin() - 1;
  const double temperature = temperature_(height);
  const double log_pressure = log_pressure_[piece] - weight_between(nodes_[piece], height);
  return {log_pressure - std::log(temperature), temperature, -(height + slope_(height)) / temperature};
}

}  // namespace discwave
