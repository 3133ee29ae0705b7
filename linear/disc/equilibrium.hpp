#pragma once

#include <string>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/disc/stratification.hpp"

namespace discwave {

/// The disc at rest (Bate et al. 2002, Appendix A), in cylindrical coordinates (R, z) with GM = 1.
///
/// With ambient gas the disc is not in exact balance with a point mass. Both solvers add the fixed
/// acceleration that makes it so; gravity therefore enters only through ∇p/ρ and the rotation.
class Equilibrium {
 public:
  /// Throws InputError for a table.
  explicit Equilibrium(const Case& setup);

  struct Gas {
    double log_density;       ///< ln ρ, ambient gas included
    double temperature;       ///< p/ρ
    double rotation_squared;  ///< Ω²
    double log_thinning;      ///< ln(ρ/ρ_c) without the ambient gas; depends on z/R alone
  };
  [[nodiscard]] Gas at(double radius, double height) const;

  /// The same, for points that share a direction from the centre and so a `level`.
  [[nodiscard]] Stratification::Level level(double height_over_radius) const;
  [[nodiscard]] Gas at(double radius, const Stratification::Level& level) const;

  /// ρ_c(R), with its tapers and floor.
  [[nodiscard]] double midplane_density(double radius) const;

  /// κ² = R⁻³ ∂(R⁴Ω²)/∂R.
  [[nodiscard]] double epicyclic_squared(double radius, double height) const;

 private:
  struct Taper {
    double value;
    double log_slope;  ///< d ln(value)/d ln R
  };
  [[nodiscard]] Taper taper(double radius) const;

  DiscSettings disc_;
  Stratification stratification_;
  double ambient_;
};

/// Checks the equilibrium on the case's wedge before a global computation. Throws InputError if Ω² < 0
/// anywhere in it, and returns a warning, with its place, for each instability (Rayleigh's, convection).
[[nodiscard]] std::vector<std::string> check_equilibrium(const Case& setup);

}  // namespace discwave
