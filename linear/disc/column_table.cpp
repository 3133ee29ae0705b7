#include "linear/disc/column_table.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <gsl/gsl_spline.h>
#include <boost/math/quadrature/gauss.hpp>

#include "linear/io/errors.hpp"

namespace discwave {

struct ColumnTable::Spline {
  std::unique_ptr<gsl_spline, decltype(&gsl_spline_free)> cubics{nullptr, gsl_spline_free};

  // GSL aborts the process outside the rows, where rounding could otherwise land.
  [[nodiscard]] double inside(double height) const { return std::clamp(height, 0.0, cubics->interp->xmax); }
  [[nodiscard]] double value(double height, gsl_interp_accel* row = nullptr) const {
    return gsl_spline_eval(cubics.get(), inside(height), row);
  }
  [[nodiscard]] double slope(double height, gsl_interp_accel* row) const {
    return gsl_spline_eval_deriv(cubics.get(), inside(height), row);
  }
};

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
  auto spline = std::make_shared<Spline>();
  spline->cubics.reset(gsl_spline_alloc(gsl_interp_steffen, abscissa.size()));
  gsl_spline_init(spline->cubics.get(), abscissa.data(), ordinate.data(), abscissa.size());
  spline_ = spline;
  for (std::size_t row = 1; row < height.size(); ++row) descend_pressure(height[row]);
}

void ColumnTable::descend_pressure(double top) {
  const double bottom = nodes_.back();
  const double middle = (bottom + top) / 2;
  if (std::abs(std::log(spline_->value(top) / spline_->value(bottom))) > 0.02 && middle > bottom &&
      middle < top) {
    descend_pressure(middle);
    descend_pressure(top);
    return;
  }
  log_pressure_.push_back(log_pressure_.back() - weight_between(bottom, top));
  nodes_.push_back(top);
}

double ColumnTable::weight_between(double bottom, double top) const {
  gsl_interp_accel row{};
  return boost::math::quadrature::gauss<double, 7>::integrate(
      [&](double height) { return height / spline_->value(height, &row); }, bottom, top);
}

ColumnTable::Level ColumnTable::at(double height) const {
  const auto piece = std::upper_bound(nodes_.begin() + 1, nodes_.end(), height) - nodes_.begin() - 1;
  gsl_interp_accel row{};
  const double temperature = spline_->value(height, &row);
  const double log_pressure = log_pressure_[piece] - weight_between(nodes_[piece], height);
  return {log_pressure - std::log(temperature), temperature,
          -(height + spline_->slope(height, &row)) / temperature};
}

}  // namespace discwave
