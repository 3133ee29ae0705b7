#pragma once

#include <string>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/disc/stratification.hpp"

namespace discwave {

/// The disc at rest (Bate et al. 2002, Appendix A), in cylindrical coordinates (R, z) with GM = 1.
///
/// A corona is a second equilibrium in the same potential: vertically isothermal, and without tapers, which
/// would drive its Ω² negative. The balance ∇p = ρ (RΩ² e_R − ∇Φ) is linear in p, ρ and ρΩ², so the sum of
/// the two is an equilibrium as well.
///
/// Ambient gas is not in balance with a point mass. Both solvers add the fixed acceleration that holds it up;
/// gravity therefore enters only through ∇p/ρ and the rotation.
class Equilibrium {
 public:
  /// Throws InputError for a table.
  explicit Equilibrium(const Case& setup);

  struct Gas {
    double log_density;       ///< ln ρ, corona and ambient gas included
    double temperature;       ///< p/ρ
    double rotation_squared;  ///< Ω²
    double log_thinning;      ///< ln(ρ/ρ_c) of the disc alone; depends on z/R alone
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
  double log_ambient_;
  double log_corona_;
  double corona_temperature_;  ///< in the unit of `Stratification`
};

/// Checks the equilibrium on the case's wedge before a global computation. Throws InputError if Ω² < 0
/// anywhere in it, and returns a warning for each region that is unstable by the Solberg–Høiland criterion.
[[nodiscard]] std::vector<std::string> check_equilibrium(const Case& setup);

}  // namespace discwave
