#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace discwave::response {

/// The edges of the elements along ln r or latitude. The joints, where the coefficients of the equations are
/// not smooth, are always edges.
class Axis {
 public:
  /// An axis from `from` to `to` with about `density(x)` elements per unit length. Joints outside are
  /// ignored.
  Axis(double from, double to, std::vector<double> joints, const std::function<double(double)>& density);

  /// The axis with `factors[i]` times as many elements where element i is now.
  [[nodiscard]] Axis refined(const std::vector<double>& factors) const;

  [[nodiscard]] std::size_t size() const { return edges_.size() - 1; }
  [[nodiscard]] const std::vector<double>& edges() const { return edges_; }
  [[nodiscard]] double half_width(std::size_t element) const {
    return (edges_[element + 1] - edges_[element]) / 2;
  }
  /// The place of −1 ≤ `local` ≤ 1 in an element.
  [[nodiscard]] double position(std::size_t element, double local) const {
    return edges_[element] + (1 + local) * half_width(element);
  }

  struct Place {
    std::size_t element;
    double local;
  };
  /// Positions beyond an end count as that end.
  [[nodiscard]] Place locate(double position) const;

 private:
  std::vector<double> joints_;  ///< both ends included
  std::vector<double> edges_;
};

/// Elements are the products of a shell in ln r and a band in latitude.
struct Mesh {
  Axis shells;
  Axis bands;
};

}  // namespace discwave::response
