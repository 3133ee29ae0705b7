// Artificial viscosity (Stone & Norman 1992, section 4.3 and appendix B), and the limit on the step
// (section 4.6), which needs the same velocity jumps.
#if defined(DISCWAVE_VISCOSITY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_VISCOSITY_INL
#undef DISCWAVE_VISCOSITY_INL
#else
#define DISCWAVE_VISCOSITY_INL
#endif

#include <algorithm>

#include "nonlinear/scheme/source-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// What the viscosity finds in one row, at zone centres.
struct Stresses {
  double* radial;  ///< viscous pressures, whose gradients push the gas
  double* polar;
  double* radial_hoop;  ///< tensor viscosity only: 2 Q_rr − Q_θθ − Q_φφ
  double* polar_hoop;   ///< and Q_θθ − Q_φφ
  double* heat;         ///< ε, with the viscous heat added
};

/// Viscous pressures over ρ, and the heat that they release per unit mass and time.
struct ZoneStress {
  Vec radial;
  Vec polar;
  Vec heating;
};

/// von Neumann and Richtmyer's q = q_visc ρ Δv², in compression only. A squeeze is −Δv where that is
/// positive.
HWY_INLINE ZoneStress von_neumann_stress(Vec q_visc, Vec radial_squeeze, Vec polar_squeeze, Vec inverse_width,
                                         Vec inverse_height) {
  const Vec radial = q_visc * square(radial_squeeze);
  const Vec polar = q_visc * square(polar_squeeze);
  return {radial, polar,
          fused(radial, radial_squeeze * inverse_width, polar * (polar_squeeze * inverse_height))};
}

/// Fills `stresses`, and returns the row's greatest (Courant number / longest step)², which is the sum of the
/// squared rates of sound, flow, viscous diffusion and rotation. `Tensor` and `Linear` say which viscosities
/// act.
template <bool Tensor, bool Linear>
HWY_NOINLINE double find_stresses(const Tables& tables, int row, double step, Gas gas, Motion motion,
                                  Stresses stresses) {
  const RadialPoint& centre = tables.rows[row].centre;
  const double inverse_length = centre.inverse_radius * tables.inverse_angle_step;
  const double inverse_shortest = std::max(centre.inverse_spacing, inverse_length);
  const double sound = tables.gamma * (tables.gamma - 1);
  const double sound_rate = (1 + 3 * tables.scheme.linear_viscosity) * inverse_shortest;
  const Vec inverse_radius = all(centre.inverse_radius);
  const Vec inverse_width = all(centre.inverse_spacing);
  const Vec inverse_height = all(inverse_length);
  const Vec q_visc = all(tables.scheme.q_visc);
  const Vec diffusion = all(4 * tables.scheme.q_visc);
  const Vec sound_factor = all(sound * sound_rate * sound_rate);
  const Vec polar_factor = all(0.5 * centre.inverse_radius * inverse_length);
  const Vec time = all(step);
  const double* inside_of = tables[inside];
  const double* cotangent_of = tables[cotangent];

  Vec fastest = zero();
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec rho = at(gas.density, j);
    const Vec energy = at(gas.heat, j);
    const Vec polar_sum = at(motion.polar_momentum, j) + at(motion.polar_momentum, j + 1);
    const Vec radial_drop = at(motion.inner, j) - at(motion.outer, j);
    const Vec polar_drop = (at(motion.polar_momentum, j) - at(motion.polar_momentum, j + 1)) * inverse_radius;
    const Vec radial_squeeze = hn::Max(radial_drop, zero());
    const Vec polar_squeeze = hn::Max(polar_drop, zero());

    ZoneStress stress;
    if constexpr (Tensor) {
      // Q = q_visc Δx² ρ (∇·v) (∇v − ⅓ ∇·v), in compression only, with the diagonal of ∇v alone.
      const Vec spreading = all(0.5) * (at(motion.inner, j) + at(motion.outer, j)) * inverse_radius;
      const Vec along_r = hn::Neg(radial_drop * inverse_width);
      const Vec along_theta = spreading - polar_drop * inverse_height;
      const Vec along_phi =
          fused(all(0.5) * polar_sum * square(inverse_radius), at(cotangent_of, j), spreading);
      const Vec divergence = along_r + along_theta + along_phi;
      const Vec mean = divergence * all(1.0 / 3);
      const Vec strength =
          q_visc * all(1 / (inverse_shortest * inverse_shortest)) * hn::Min(divergence, zero());
      const Vec shear = square(along_r - mean) + square(along_theta - mean) + square(along_phi - mean);
      stress = {strength * (along_r - mean), strength * (along_theta - mean), hn::Neg(strength * shear)};
      put(stresses.radial_hoop, j, all(3) * rho * stress.radial);
      put(stresses.polar_hoop, j, rho * strength * (along_theta - along_phi));
    } else {
      stress = von_neumann_stress(q_visc, radial_squeeze, polar_squeeze, inverse_width, inverse_height);
    }
    if constexpr (Linear) {
      // q = −linear_viscosity ρ c Δv, in compression and expansion alike.
      const Vec strength = all(tables.scheme.linear_viscosity) * hn::Sqrt(all(sound) * energy);
      const Vec loss = square(radial_drop) * inverse_width + square(polar_drop) * inverse_height;
      stress = {fused(strength, radial_drop, stress.radial), fused(strength, polar_drop, stress.polar),
                fused(strength, loss, stress.heating)};
    }
    put(stresses.radial, j, rho * stress.radial);
    put(stresses.polar, j, rho * stress.polar);
    put(stresses.heat, j, fused(time, stress.heating, energy));

    const Vec viscous = diffusion * hn::Max(radial_squeeze * inverse_width, polar_squeeze * inverse_height);
    const Vec radial = at(motion.inner, j) * inverse_width;
    const Vec polar = polar_sum * polar_factor;
    const Vec rate =
        fused(viscous, viscous, fused(polar, polar, fused(radial, radial, sound_factor * energy)));
    fastest = hn::Max(fastest, hn::And(rate, at(inside_of, j)));
  }
  const double rotation = gas.spin[0] * centre.inverse_radius * centre.inverse_radius;
  return greatest_lane(fastest) + rotation * rotation;
}

HWY_INLINE double find_stresses(const Tables& tables, int row, double step, Gas gas, Motion motion,
                                Stresses stresses) {
  const bool linear = tables.scheme.linear_viscosity > 0;
  if (tables.scheme.viscosity == Viscosity::tensor) {
    return find_stresses<true, true>(tables, row, step, gas, motion, stresses);
  }
  return linear ? find_stresses<false, true>(tables, row, step, gas, motion, stresses)
                : find_stresses<false, false>(tables, row, step, gas, motion, stresses);
}

/// The velocities after the viscous force. `inner` holds the stresses of the row inside.
HWY_INLINE void push(const Tables& tables, int row, double step, Stresses inner, Stresses own, Faces mobility,
                     Faces before, Faces after) {
  const RadialPoint& face = tables.rows[row].face;
  const double impulse = step * tables.heat_per_pressure;
  const Index end = tables.columns;
  for (Index j = 0; j < end; j += lanes) {
    const Vec radial = all(impulse) * (at(own.radial, j) - at(inner.radial, j));
    const Vec polar = all(impulse) * (at(own.polar, j) - at(own.polar, j - 1));
    put(after.radial, j, fused_from(at(before.radial, j), radial, at(mobility.radial, j)));
    put(after.polar, j, fused_from(at(before.polar, j), polar, at(mobility.polar, j)));
  }
  if (tables.scheme.viscosity != Viscosity::tensor) return;
  const Vec radial_curvature = all(impulse * face.spacing * face.inverse_radius / 2);
  const Vec polar_curvature = all(impulse * tables.angle_step / 2);
  for (Index j = 0; j < end; j += lanes) {
    const Vec radial = radial_curvature * (at(own.radial_hoop, j) + at(inner.radial_hoop, j));
    const Vec polar =
        polar_curvature * at(tables[face_cotangent], j) * (at(own.polar_hoop, j) + at(own.polar_hoop, j - 1));
    put(after.radial, j, fused_from(at(after.radial, j), radial, at(mobility.radial, j)));
    put(after.polar, j, fused_from(at(after.polar, j), polar, at(mobility.polar, j)));
  }
}

/// Adds the viscous heat per unit volume to `total`.
HWY_INLINE void book_heating(Index columns, Gas gas, const double* heated, double* total) {
  for (Index j = 0; j < columns; j += lanes)
    add_to(total, j, at(gas.density, j) * (at(heated, j) - at(gas.heat, j)));
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
