#include "linear/response/element_equations.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>

namespace discwave::response {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// The filter's drag, over ω. Short waves are slow, so a weak drag is enough to absorb them.
constexpr double filter_strength = 0.03;

Field tabulate(const Quadrature& rule, std::vector<double> (*basis)(int, double), int degree) {
  Field table(basis(degree, 0).size(), rule.points.size());
  for (std::size_t point = 0; point < table.columns(); ++point) {
    const auto values = basis(degree, rule.points[point]);
    for (std::size_t n = 0; n < values.size(); ++n) table(n, point) = values[n];
  }
  return table;
}

/// The part of highest degree of each function in `table`. Only the last function has one.
Field highest_part(const Quadrature& rule, const Field& table) {
  const std::size_t last = table.rows() - 1;
  const Field plain = tabulate(rule, legendre, static_cast<int>(table.rows()));
  double coefficient = 0;
  for (std::size_t q = 0; q < table.columns(); ++q) {
    coefficient += rule.weights[q] * plain(last, q) * table(last, q);
  }
  Field part(table.rows(), table.columns());
  for (std::size_t q = 0; q < table.columns(); ++q) part(last, q) = coefficient * plain(last, q);
  return part;
}

}  // namespace

template <class T, class Weight>
void ElementEquations::add_form(BasicField<T>& matrix, const Basis& test, const Basis& trial,
                                Weight weight) const {
  // The double sum over Gauss points is taken one direction at a time.
  const std::size_t points = quadrature_.points.size();
  const std::size_t test_polar = test.table[1].rows();
  const std::size_t trial_polar = trial.table[1].rows();
  BasicField<T> polar(test_polar * trial_polar, points);
  for (std::size_t a = 0; a < points; ++a) {
    for (std::size_t b = 0; b < points; ++b) {
      const T value = quadrature_.weights[a] * quadrature_.weights[b] * weight(a, b);
      for (std::size_t j = 0; j < test_polar; ++j) {
        const T partial = value * test.table[1](j, b);
        for (std::size_t l = 0; l < trial_polar; ++l) {
          polar(j * trial_polar + l, a) += partial * trial.table[1](l, b);
        }
      }
    }
  }
  std::vector<double> radial(points);
  for (std::size_t i = 0; i < test.table[0].rows(); ++i) {
    for (std::size_t k = 0; k < trial.table[0].rows(); ++k) {
      for (std::size_t a = 0; a < points; ++a) radial[a] = test.table[0](i, a) * trial.table[0](k, a);
      for (std::size_t j = 0; j < test_polar; ++j) {
        const auto row = matrix.row(test.index[i * test_polar + j]);
        for (std::size_t l = 0; l < trial_polar; ++l) {
          row[trial.index[k * trial_polar + l]] +=
              std::inner_product(radial.begin(), radial.end(), polar.row(j * trial_polar + l).begin(), T{});
        }
      }
    }
  }
}

ElementEquations::ElementEquations(int degree, double frequency)
    : degree_(degree), frequency_(frequency), quadrature_(gauss_legendre(degree + 1)) {
  const Field plain = tabulate(quadrature_, legendre, degree);
  const Field joined = tabulate(quadrature_, joined_basis, degree);
  const Field one(1, quadrature_.points.size(), 1);
  unity_ = {{one, one}, {size()}};
  pressure_ = {{plain, plain}, std::vector<std::size_t>(degree_ * degree_)};
  std::iota(pressure_.index.begin(), pressure_.index.end(), 0);

  Pair<Field> filter = {Field(size(), size()), Field(size(), size())};
  std::size_t next_inside = 4 * degree_;
  for (std::size_t component = 0; component < 2; ++component) {
    Basis& basis = displacement_[component];
    basis.table = {plain, plain};
    basis.table[component] = joined;
    for (std::size_t i = 0; i < basis.table[0].rows(); ++i) {
      for (std::size_t j = 0; j < basis.table[1].rows(); ++j) {
        const auto [along, across] = component == 0 ? std::pair(i, j) : std::pair(j, i);
        basis.index.push_back(along < 2 ? (2 * component + along) * degree_ + across : next_inside++);
      }
    }
    slope_[component] = basis;
    slope_[component].table[component] = tabulate(quadrature_, joined_slopes, degree);
    for (std::size_t direction = 0; direction < 2; ++direction) {
      Basis highest = basis;
      highest.table[direction] = highest_part(quadrature_, basis.table[direction]);
      add_form(filter[direction], highest, highest, [](std::size_t, std::size_t) { return 1.0; });
    }
  }
  for (std::size_t direction = 0; direction < 2; ++direction) {
    for (std::size_t n = 0; n < size() * size(); ++n) {
      const double value = filter[direction].values()[n];
      if (std::abs(value) > 1e-12) filter_[direction].push_back({n / size(), n % size(), value});
    }
  }
}

ComplexField ElementEquations::inertia(const Patch& patch) const {
  const double area = patch.half_width[0] * patch.half_width[1];
  ComplexField matrix(size(), size() + 1);
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j) {
      add_form(matrix, displacement_[i], displacement_[j],
               [&](std::size_t a, std::size_t b) { return area * patch.points(a, b).inertia[i][j]; });
    }
    add_form(matrix, displacement_[i], unity_,
             [&](std::size_t a, std::size_t b) { return area * patch.points(a, b).force[i]; });
  }
  const Complex drag(0, filter_strength * frequency_ * frequency_ * area);
  for (const auto& entries : filter_) {
    for (const Entry& entry : entries) matrix(entry.row, entry.column) += drag * entry.value;
  }
  return matrix;
}

Field ElementEquations::compression(const Patch& patch) const {
  Field matrix(degree_ * degree_, size());
  for (std::size_t i = 0; i < 2; ++i) {
    add_form(matrix, pressure_, slope_[i], [&](std::size_t a, std::size_t b) {
      return -patch.points(a, b).sound_rate / patch.half_width[i];
    });
    add_form(matrix, pressure_, displacement_[i], [&](std::size_t a, std::size_t b) {
      return -patch.points(a, b).sound_rate * patch.points(a, b).expansion[i];
    });
  }
  return matrix;
}

ComplexField ElementEquations::cooled_compression(const Patch& patch, bool test) const {
  ComplexField matrix(degree_ * degree_, size());
  const auto rate = [&](const Medium::Point& point) {
    return -point.sound_rate * (test ? Complex(1) : point.stiffness);
  };
  for (std::size_t i = 0; i < 2; ++i) {
    add_form(matrix, pressure_, slope_[i],
             [&](std::size_t a, std::size_t b) { return rate(patch.points(a, b)) / patch.half_width[i]; });
    add_form(matrix, pressure_, displacement_[i], [&](std::size_t a, std::size_t b) {
      const Medium::Point& point = patch.points(a, b);
      return rate(point) * (point.expansion[i] + (test ? point.test_expansion : point.trial_expansion)[i]);
    });
  }
  return matrix;
}

ComplexField ElementEquations::mixed_system(Pair<double> half_width, const BasicField<MixedPoint>& points,
                                            double frequency) const {
  const double area = half_width[0] * half_width[1];
  const std::size_t unknowns = size() + degree_ * degree_;
  Basis pressure = pressure_;
  std::iota(pressure.index.begin(), pressure.index.end(), size());
  const Basis unity{unity_.table, {unknowns}};
  ComplexField matrix(unknowns, unknowns + 1);
  const auto add = [&](const Basis& test, const Basis& trial,
                       const std::function<Complex(const MixedPoint&)>& weight) {
    add_form(matrix, test, trial, [&](std::size_t a, std::size_t b) { return area * weight(points(a, b)); });
  };
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j)
      add(displacement_[i], displacement_[j], [&](const MixedPoint& at) { return at.inertia[i][j]; });
    add(displacement_[i], unity, [&](const MixedPoint& at) { return at.force[i]; });
    add(displacement_[i], pressure,
        [&](const MixedPoint& at) { return at.coupling[i] - at.sound_rate * at.test_expansion[i]; });
    add(slope_[i], pressure, [&](const MixedPoint& at) { return -at.sound_rate / half_width[i]; });
    add(pressure, displacement_[i],
        [&](const MixedPoint& at) { return at.sound_rate * at.trial_expansion[i]; });
    add(pressure, slope_[i], [&](const MixedPoint& at) { return at.sound_rate / half_width[i]; });
    for (const Entry& entry : filter_[i])
      matrix(entry.row, entry.column) += filter_strength * frequency * area * entry.value;
  }
  add(pressure, pressure, [](const MixedPoint& at) { return at.compliance; });
  add(pressure, unity, [](const MixedPoint& at) { return at.source; });
  return matrix;
}

Element ElementEquations::mixed_element(std::span<const Complex> unknowns) const {
  Element result{displacement_of(unknowns), ComplexField(degree_, degree_)};
  std::ranges::copy(unknowns.subspan(size()), result.pressure.values().begin());
  return result;
}

Pair<ComplexField> ElementEquations::displacement_of(std::span<const Complex> unknowns) const {
  Pair<ComplexField> components;
  for (std::size_t i = 0; i < 2; ++i) {
    const Basis& basis = displacement_[i];
    components[i] = ComplexField(basis.table[0].rows(), basis.table[1].rows());
    for (std::size_t n = 0; n < basis.index.size(); ++n) components[i].values()[n] = unknowns[basis.index[n]];
  }
  return components;
}

Element ElementEquations::element(const Patch& patch, std::span<const Complex> unknowns) const {
  Element result{displacement_of(unknowns)};
  const double loss =
      2 * pi * filter_strength * std::pow(frequency_, 3) * patch.half_width[0] * patch.half_width[1];
  for (std::size_t i = 0; i < 2; ++i) {
    for (const Entry& entry : filter_[i]) {
      result.filtered[i] +=
          loss * entry.value * std::real(std::conj(unknowns[entry.row]) * unknowns[entry.column]);
    }
  }
  const auto pressure_by = [&](const auto& matrix, std::span<const Complex> values) {
    ComplexField pressure(degree_, degree_);
    for (std::size_t n = 0; n < matrix.rows(); ++n)
      pressure.values()[n] =
          std::inner_product(values.begin(), values.end(), matrix.row(n).begin(), Complex{});
    return pressure;
  };
  if (patch.cools) {
    std::vector<Complex> conjugates(unknowns.begin(), unknowns.end());
    for (Complex& value : conjugates) value = std::conj(value);
    result.pressure = pressure_by(cooled_compression(patch, false), unknowns);
    result.test_pressure = pressure_by(cooled_compression(patch, true), conjugates);
  } else {
    result.pressure = pressure_by(compression(patch), unknowns);
  }
  return result;
}

std::vector<double> ElementEquations::net_power(const Patch& patch, const Element& element) const {
  const std::size_t points = quadrature_.points.size();
  std::vector<double> power(points, -(element.filtered[0] + element.filtered[1]) / (2 * patch.half_width[0]));
  const auto value = [](const Basis& basis, const ComplexField& coefficients, std::size_t a, std::size_t b) {
    Complex total;
    for (std::size_t i = 0; i < coefficients.rows(); ++i) {
      for (std::size_t j = 0; j < coefficients.columns(); ++j)
        total += basis.table[0](i, a) * basis.table[1](j, b) * coefficients(i, j);
    }
    return total;
  };
  for (std::size_t a = 0; a < points; ++a) {
    for (std::size_t b = 0; b < points; ++b) {
      const Medium::Point& point = patch.points(a, b);
      const Pair<Complex> x = {value(displacement_[0], element.displacement[0], a, b),
                               value(displacement_[1], element.displacement[1], a, b)};
      // Without cooling the term in Y is real, and does no work.
      Complex form = patch.cools ? -value(pressure_, element.test_pressure, a, b) *
                                       value(pressure_, element.pressure, a, b)
                                 : 0.0;
      for (std::size_t i = 0; i < 2; ++i)
        form += std::conj(x[i]) * (point.inertia[i][0] * x[0] + point.inertia[i][1] * x[1] + point.force[i]);
      power[a] -= 2 * pi * frequency_ * patch.half_width[1] * quadrature_.weights[b] * form.imag();
    }
  }
  return power;
}

}  // namespace discwave::response
