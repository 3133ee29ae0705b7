// Local axisymmetric modes ∝ exp(ikR − iωt) of a thin disc, in units Ω = κ = H = 1. With y₁ = ξ_z √ρ,
// y₂ = p'/√ρ, λ = k²/(ω² − 1) and A = g/c² + ½ d ln ρ/dz:
//   y₁' = A y₁ + (λ − 1/c²) y₂        y₂' = (ω² − N²) y₁ − A y₂
// y₁ = 0 at the wall; in the mid-plane y₁ = 0 (even modes) or y₂ = 0 (odd). Every function is thread-safe.
// In a column that cools, λ is complex: see cooled_mode.hpp.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "linear/disc/column.hpp"
#include "linear/io/errors.hpp"
#include "linear/modes/mode_name.hpp"

namespace discwave {

/// The ranges of ω/Ω and kH that are solved for.
inline constexpr double min_frequency = 1e-3;
inline constexpr double max_frequency = 1e3;
inline constexpr double max_wavenumber = 1e4;

/// Throws InputError if ω/Ω is outside its range.
void require_frequency(double frequency);

struct Mode {
  ModeName name;
  double frequency = 0;  ///< ω/Ω
  double lambda = 0;     ///< finite at the Lindblad resonance
  /// False if the wave is evanescent, or if its branch has another name at this frequency; k and the group
  /// velocity are then 0. At ω = Ω exactly, true for the modes that set out from there, with k = 0.
  bool travels = false;
  double wavenumber = 0;      ///< kH ≥ 0
  double group_velocity = 0;  ///< dω/dk in units of ΩH; negative for r modes
  double lambda_slope = 0;    ///< dλ/d(ω²) = ∫y₁² dz / ∫y₂² dz
  double overlap = 0;         ///< ∫√ρ y₂ dz / (∫y₂² dz)^½ from wall to wall; 0 for odd modes
  double match_height = 0;    ///< where the two shots met, which is where the mode is strong

  /// Absolute errors, estimated from a second solution at a looser tolerance.
  struct Errors {
    double frequency = 0;
    double lambda = 0;
    double wavenumber = 0;
    double group_velocity = 0;
    double overlap = 0;
    double attenuation = 0;
    double damping_rate = 0;
  } error;

  /// With cooling, the fields above are real parts. At a given frequency k is complex, and at a given
  /// wavenumber ω is.
  double attenuation = 0;   ///< Im kH. A damped wave has the sign of its group velocity.
  double damping_rate = 0;  ///< −Im ω/Ω
  double lambda_imaginary = 0;
};

/// The column has no such mode. The message says why.
class NoSuchMode : public InputError {
 public:
  using InputError::InputError;
};

/// The mode at ω/Ω = `frequency` > 0, whether or not it travels there. `nearby`, the same mode at a close
/// frequency, only saves time. Throws NoSuchMode for a g mode where N ≤ ω at every height, and NumericalError
/// if the solution does not converge.
[[nodiscard]] Mode mode_at_frequency(const Column& column, const ModeName& name, double frequency,
                                     const Mode* nearby = nullptr);

/// The mode at kH = `wavenumber` ≥ 0. Throws NoSuchMode for a g mode where N ≤ Ω at every height, and for an
/// r mode that convection has turned into a growing one.
[[nodiscard]] Mode mode_at_wavenumber(const Column& column, const ModeName& name, double wavenumber,
                                      const Mode* nearby = nullptr);

/// The mode at the Lindblad resonance, ω = Ω.
[[nodiscard]] inline Mode lindblad_mode(const Column& column, const ModeName& name) {
  return mode_at_frequency(column, name, 1.0);
}

/// A mode that was asked for and does not exist or does not travel.
struct AbsentMode {
  ModeName name;
  std::string reason;  ///< a whole sentence, which starts with the name
};

struct ModeList {
  std::vector<Mode> modes;  ///< those that travel, in the order asked
  std::vector<AbsentMode> absent;
};

[[nodiscard]] ModeList modes_at_frequency(const Column& column, std::span<const ModeName> names,
                                          double frequency);
[[nodiscard]] ModeList modes_at_wavenumber(const Column& column, std::span<const ModeName> names,
                                           double wavenumber);

}  // namespace discwave
