#include "linear/resonance/resonance.hpp"

#include <cmath>
#include <numbers>

#include "linear/disc/equilibrium.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/io/errors.hpp"

namespace discwave {

double Resonance::length() const { return kind == Kind::airy ? std::cbrt(c2 / c1) : std::pow(c2 / c1, 0.25); }

StandardSolution Resonance::at(double distance) const {
  const double unit = length();
  if (kind == Kind::fresnel) {
    const StandardSolution y = fresnel_solution(distance / unit);
    return {scale() * y.value, scale() * y.slope / (unit * unit)};
  }
  StandardSolution y = airy_solution(distance / unit);
  // An r mode's energy travels against its phase, so its phase must come towards the resonance.
  if (unit < 0) y = {std::conj(y.value), std::conj(y.slope)};
  return {scale() * y.value, scale() * y.slope / unit};
}

double Resonance::flux(double distance) const {
  const StandardSolution y = at(distance);
  return std::numbers::pi * radius * frequency * c2 * std::imag(std::conj(y.value) * y.slope);
}

Resonance resonance_of(const Case& setup, const Column& column, const ModeShare& share) {
  const double radius = resonance_radius(setup);
  const double frequency = setup.forcing.frequency;
  const double rotation_squared = std::pow(radius, -3);
  const double detuning = 3 * rotation_squared / radius;
  const Equilibrium disc(setup);
  const double height = disc.aspect_ratio(radius) * radius;
  const double mass = disc.midplane_density(radius) * height;  // ρ_c H
  const double acceleration = forcing_radial_factor(radius);
  const double gamma = column.gamma();
  const Column::Moments& moments = column.moments();

  // The vertical forcings act along e_θ, which points down.
  switch (setup.forcing.kind) {
    case ForcingKind::radial: {
      const double moving = share.fraction * mass * moments.surface_density;
      return {Resonance::Kind::airy,
              radius,
              frequency,
              detuning * moving,
              rotation_squared * height * height * moving / share.lambda,
              -acceleration * moving};
    }
    case ForcingKind::breathing: {
      const double inertia = mass * height * height * moments.second_moment;
      return {Resonance::Kind::airy,
              radius,
              frequency,
              (gamma + 1) * detuning * inertia,
              mass * rotation_squared * std::pow(height, 4) * moments.breathing / gamma,
              -acceleration / radius * inertia};
    }
    case ForcingKind::corrugation: {
      const double surface_density = mass * moments.surface_density;
      return {Resonance::Kind::fresnel,
              radius,
              frequency,
              detuning * surface_density,
              mass * std::pow(rotation_squared * height, 2) * moments.second_moment / detuning,
              -acceleration * surface_density};
    }
    case ForcingKind::companion:
      refuse_companion(setup);
      break;
    case ForcingKind::none:
      break;
  }
  throw InputError(setup.source + ": forcing.kind is \"none\", so there is no resonance");
}

}  // namespace discwave
