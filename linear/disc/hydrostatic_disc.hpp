// The discs that are given by their temperature: the layered one, and tables.
#pragma once

#include <array>
#include <mutex>
#include <optional>

#include "linear/disc/disc.hpp"
#include "linear/splines/spline.hpp"

namespace discwave {

/// The part of space in which a disc is asked for its gas.
struct Extent {
  std::array<double, 2> radius{1, 2};  ///< spherical
  double latitude = 0.1;
};

/// A disc whose density follows from its temperature:
///   ln(p/p_c) = −∫ z dz/(r³T) = −M (1 − R/r)/(R T_mid),
/// where M is the mean of T_mid/T over the potential. ln M is smooth and of order 1. It is tabulated over the
/// extent when first needed, and its spline gives the radial derivative that Ω needs.
class HydrostaticDisc : public Disc {
 public:
  explicit HydrostaticDisc(const Extent& extent) : extent_(extent) {}

  [[nodiscard]] Gas along(double radius, double slope) const final;

 protected:
  /// T/T_mid at z/R = `slope` ≥ 0.
  [[nodiscard]] virtual double warmth(double radius, double slope) const = 0;

  [[nodiscard]] const Extent& extent() const { return extent_; }

 private:
  [[nodiscard]] EvenSurface tabulate() const;

  Extent extent_;
  mutable std::once_flag tabulated_;
  mutable std::optional<EvenSurface> log_mean_;  ///< ln M against ln R and the latitude
};

/// H/R = ε R^f and ρ_c ∝ R^(−σ), where T_mid is `column_temperature` Ω²H².
class PowerLaws {
 public:
  explicit PowerLaws(const DiscSettings& settings, double column_temperature = 1);

  [[nodiscard]] double aspect_ratio(double radius) const;
  [[nodiscard]] Disc::Midplane midplane(double radius) const;
  [[nodiscard]] double flaring_index() const { return flaring_index_; }

 private:
  double aspect_ratio_;
  double flaring_index_;
  double density_slope_;
  double column_temperature_;
};

[[nodiscard]] std::shared_ptr<const Disc> layered_disc(const DiscSettings& settings, const Extent& extent);
[[nodiscard]] std::shared_ptr<const Disc> tabulated_disc(const DiscSettings& settings, const Extent& extent);

}  // namespace discwave
