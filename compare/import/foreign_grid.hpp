// How another code's grid stands to the case's.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compare/import/snapshot.hpp"
#include "linear/case/case.hpp"
#include "nonlinear/mesh/gather.hpp"

namespace discwave {

/// The walls must be the case's. The zones may differ in number and spacing, and under an even forcing one
/// half of the wedge is enough.
class ForeignGrid {
 public:
  /// The grid of `snapshot`, which came from `path`. Throws InputError if it does not fit the case.
  ForeignGrid(const Snapshot& snapshot, const std::filesystem::path& path, const Case& setup);

  /// The case, with the zones of this grid.
  [[nodiscard]] const Case& setup() const { return setup_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::vector<double>& radius() const { return radius_; }

  /// Throws InputError unless `snapshot`, which came from `path`, has this grid.
  void require_same(const Snapshot& snapshot, const std::filesystem::path& path) const;

  /// ∮ field · r² dΩ over the full wedge, at each radius.
  [[nodiscard]] std::vector<double> over_spheres(const Field& field) const;
  /// ∫ field dV over the full wedge.
  [[nodiscard]] double over_volume(const Field& field) const;

  /// `field` on the evenly spaced colatitudes of `setup()`, as results hold it: mirrored and interpolated if
  /// need be.
  template <class T>
  [[nodiscard]] BasicField<T> on_wedge(const BasicField<T>& field, Symmetry symmetry = Symmetry::even) const {
    BasicField<T> result(field.rows(), sources_.size());
    for (std::size_t i = 0; i < field.rows(); ++i) {
      for (std::size_t j = 0; j < sources_.size(); ++j) {
        const auto [column, weight, mirrored] = sources_[j];
        const T value = (1 - weight) * field(i, column) + weight * field(i, column + 1);
        result(i, j) = mirrored && symmetry == Symmetry::odd ? -value : value;
      }
    }
    return result;
  }

 private:
  /// A zone of the result lies `weight` of the way from `column` to the next, or at the mirror image of that.
  struct Source {
    std::size_t column;
    double weight;
    bool mirrored;
  };

  void fit_radius();
  [[nodiscard]] int fit_theta();
  void choose_spacing(int side);
  void find_sources(int side);

  std::filesystem::path path_;
  Case setup_;
  std::vector<double> radius_;
  std::vector<double> theta_;
  std::vector<double> radius_faces_;
  std::vector<double> solid_angle_;  ///< of each zone, with its mirror image where there is one
  std::vector<Source> sources_;
  std::vector<std::string> warnings_;
};

}  // namespace discwave
