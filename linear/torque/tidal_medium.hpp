// The linear equations at the order m. Perturbations go as exp(imφ − iωt), with ω = mΩ_p and s = −i(ω − mΩ) +
// η. The unknowns are the meridional velocity u and W = p′/ρ + Φ_m, which is smooth even at the companion:
//   s u_φ = −(imW + u·∇ℓ)/R,        ρ′/ρ = (W − Φ_m)/ΓT + (1 − μ) u·∇S/s,
//   (s + ν) u − 2Ω u_φ e_R = −∇p′/ρ + ρ′∇p/ρ² − ∇Φ_m,
//   s (W − Φ_m)/ΓT + u·(∇ ln p/Γ − μ ∇ ln T) + ∇·u + im u_φ/R = 0.
// S = ln(p/ρ^γ)/γ, and Γ and μ are those of linear/disc/cooling.hpp at the frequency is. Nothing is divided
// by s² + κ² or s² + N², so only corotation needs η > 0. X = u √(ρr³ cos φ) and Y = W √(ρr³ cos φ)/c, as in
// the response.
#pragma once

#include <limits>

#include "linear/response/element_equations.hpp"
#include "linear/torque/companion.hpp"

namespace discwave::tidal {

using Complex = std::complex<double>;
using response::Pair;

/// In scale heights. The error that it makes is in proportion to it, and is extrapolated away.
constexpr double usual_pole_distance = 0.03;

/// For q = 1.
class Medium {
 public:
  /// With the automatic growth rate, the pole at corotation is moved `pole_distance` scale heights off the
  /// real axis.
  Medium(const Case& setup, int order, double pole_distance);

  /// The gas at rest, and what acts on it, at one place. Gradients are along r and the latitude.
  struct Place {
    double r;
    double cosine;
    double root_mass;  ///< √(ρr³ cos φ)
    double temperature;
    double rotation;
    double potential;
    double drag;
    Complex rate;          ///< s
    Complex relaxation;    ///< μ
    Pair<double> outward;  ///< e_R
    Pair<double> log_pressure;
    Pair<double> log_density;
    Pair<double> momentum;  ///< ∇ℓ
  };
  [[nodiscard]] Place at(double log_radius, double latitude) const;

  [[nodiscard]] response::MixedPoint coefficients(const Place& place) const;

  struct Motion {
    Pair<Complex> velocity;
    Complex velocity_phi;
    Complex density;   ///< ρ′/ρ
    Complex enthalpy;  ///< W
  };
  [[nodiscard]] Motion motion(const Place& place, const response::Amplitudes& solved) const;

  [[nodiscard]] response::Mesh mesh(double resolution) const;

  [[nodiscard]] int order() const { return order_; }
  /// In ln r: where the waves are left as they are, and where they are solved for.
  [[nodiscard]] Pair<double> unaltered_range() const;
  [[nodiscard]] Pair<double> range() const { return range_; }
  /// In ln r, one scale height to either side of corotation, if that lies in the range.
  [[nodiscard]] std::optional<Pair<double>> corotation_band() const;
  /// How much of the torque at a radius counts. It falls smoothly to 0 over the last wavelengths before an
  /// absorber, which cuts off the torque's ripples. `late` puts off the fall by half its length, to measure
  /// what that does.
  [[nodiscard]] double window(double log_radius, bool late) const;

 private:
  [[nodiscard]] double thickness(double log_radius) const;
  /// Per unit ln r, of the sound wave in the mid-plane, or of the wave on a cold surface if that is shorter.
  [[nodiscard]] double wavenumber(double log_radius) const;
  [[nodiscard]] double growth_rate(double log_radius, double detuning) const;
  /// Passes the buoyancy resonances on the causal side, and with them the inertial waves that shorten without
  /// end near corotation or that vertical shear amplifies. All these move the gas up and down, with |σ| < N
  /// or |σ| ≪ κ, and the waves of the Lindblad resonances do not. It is in proportion to η, and is
  /// extrapolated away with it.
  [[nodiscard]] double vertical_drag(const Place& place) const;
  void open_end(int side);

  Case setup_;
  Equilibrium disc_;
  Companion companion_;
  int order_;
  double frequency_;
  double pole_distance_;
  bool automatic_;
  double centre_;  ///< ln r of the orbit, or of the wall nearest to it
  Pair<double> range_;
  double surface_ = std::numeric_limits<double>::infinity();  ///< in scale heights: where the gas turns cold
  std::vector<response::Absorber> absorbers_;
  std::vector<Pair<double>> fades_;  ///< where the window starts to fall, and where it is 0
};

}  // namespace discwave::tidal
