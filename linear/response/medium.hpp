// The linearised equations. With the displacement ξ in the meridional plane, ℓ = R²Ω, s = ln(p/ρ^γ), the
// forcing a and the drag ν,
//   ω(ω + iν) ξ + (∇p/γρ)(ξ·∇s) − e_R (ξ·∇ℓ²)/R³ = ∇p′/ρ − p′∇p/(γpρ) − a,     p′ = −γp ∇·ξ − ξ·∇p.
// In the coordinates u = ln r and latitude φ, for X = ξ √(ρ r³ cos φ) and Y = p′ √(r³ cos φ/γp), they become
//   Y(X) = −(c/r)(∇·X + α·X),     ∫ [Z·(M X + f) − Y(Z) Y(X)] du dφ = 0  for every Z,
// where ∇ = (∂/∂u, ∂/∂φ), M X is the left side above and f = a √(ρ r³ cos φ).
//
// With cooling (linear/disc/cooling.hpp), Γ takes the place of γ but for the scale of Y, and ∇p/p − Γμ∇T/T
// that of ∇p/p wherever it multiplies ξ. The Y of the solution and of the test function then differ, and are
// complex.
#pragma once

#include <array>
#include <complex>

#include "linear/case/case.hpp"
#include "linear/disc/equilibrium.hpp"

namespace discwave::response {

/// Components along r and towards the pole.
template <class T>
using Pair = std::array<T, 2>;

/// A drag that rises as the square of ln r from 0 at `start` to `rate` at `full`, and stays so beyond.
struct Absorber {
  double start = 0;  ///< ln r
  double full = 0;   ///< ln r; less than `start` if the absorber lies inside the resonance
  double rate = 0;

  /// 0 at `start` and before it, 1 at `full`, and more beyond.
  [[nodiscard]] double depth(double log_radius) const { return (log_radius - start) / (full - start); }
};

/// The coefficients of the equations on the upper half of the wedge, for A₀ = 1.
class Medium {
 public:
  /// Gas thinner than `lid` times the untapered mid-plane density, corona included, gets a drag like that of
  /// a sponge.
  Medium(const Case& setup, std::vector<Absorber> absorbers, double lid = 0);

  /// What all points at one latitude share.
  struct Latitude {
    double angle;
    double sine;
    double cosine;
    Pair<double> nearby_cosine;  ///< a little below and above, for derivatives
    Pair<double> nearby_slope;   ///< z/R there
  };
  [[nodiscard]] static Latitude latitude(double angle);

  struct Point {
    Pair<Pair<std::complex<double>>> inertia;  ///< M
    Pair<double> expansion;                    ///< α
    Pair<std::complex<double>> force;          ///< f
    double sound_rate;                         ///< c/r
    /// With cooling: Γ/γ, which multiplies Y(X), and what is added to α in Y(X) and in Y(Z).
    std::complex<double> stiffness = 1;
    Pair<std::complex<double>> trial_expansion{};
    Pair<std::complex<double>> test_expansion{};
  };
  [[nodiscard]] Point at(double log_radius, const Latitude& latitude) const;

  [[nodiscard]] const Case& setup() const { return setup_; }
  [[nodiscard]] const Equilibrium& disc() const { return disc_; }
  [[nodiscard]] const std::vector<Absorber>& absorbers() const { return absorbers_; }

  /// Whether ξ_θ is even about the mid-plane and p′ odd, as for a corrugation.
  [[nodiscard]] bool odd() const { return setup_.forcing.kind == ForcingKind::corrugation; }

 private:
  [[nodiscard]] double drag(double log_radius, double radius, const Equilibrium::Gas& gas) const;

  Case setup_;
  Equilibrium disc_;
  std::vector<Absorber> absorbers_;
  double lid_;
};

}  // namespace discwave::response
