#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

namespace discwave {

/// Values on a grid, indexed (r, θ) with θ varying fastest.
template <class T>
class BasicField {
 public:
  BasicField() = default;
  BasicField(std::size_t rows, std::size_t columns, T value = {})
      : rows_(rows), columns_(columns), values_(rows * columns, value) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] bool empty() const { return values_.empty(); }

  T& operator()(std::size_t row, std::size_t column) { return values_[row * columns_ + column]; }
  const T& operator()(std::size_t row, std::size_t column) const { return values_[row * columns_ + column]; }

  [[nodiscard]] std::span<T> row(std::size_t index) { return values().subspan(index * columns_, columns_); }
  [[nodiscard]] std::span<const T> row(std::size_t index) const {
    return values().subspan(index * columns_, columns_);
  }
  [[nodiscard]] std::span<T> values() { return values_; }
  [[nodiscard]] std::span<const T> values() const { return values_; }

  bool operator==(const BasicField&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<T> values_;
};

using Field = BasicField<double>;

/// A complex amplitude Q stands for Re(Q e^(−iωt)). The forcing goes as sin ωt, so its amplitude is i A.
using ComplexField = BasicField<std::complex<double>>;

}  // namespace discwave
