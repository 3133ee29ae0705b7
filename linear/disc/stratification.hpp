#pragma once

#include "linear/case/case.hpp"

namespace discwave {

/// How density and temperature fall away from the mid-plane (Bate et al. 2002, Appendix A). Temperatures p/ρ
/// and potentials are in units of ε² GM/R = Ω²H².
class Stratification {
 public:
  /// Throws InputError unless the model is one of the paper's two.
  explicit Stratification(const DiscSettings& disc);

  struct Level {
    double potential;
    double log_density;  ///< ln(ρ/ρ_c)
    double temperature;  ///< p/ρ
    double stiffness;    ///< dp/dρ along the vertical
  };

  /// The gas at `potential` above the mid-plane's; in a thin disc that is z²/2H².
  [[nodiscard]] Level at(double potential) const;

  /// p/ρ far above the mid-plane: the paper's c².
  [[nodiscard]] double atmosphere_temperature() const { return atmosphere_; }

 private:
  double index_;       ///< n
  double atmosphere_;  ///< c²
  double core_;        ///< c² β^(−1/n), the polytropic part of the mid-plane's enthalpy; 0 if isothermal
};

}  // namespace discwave
