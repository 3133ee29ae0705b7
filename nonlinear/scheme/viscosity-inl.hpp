// Artificial viscosity (Stone & Norman 1992, section 4.3 and appendix B), and the limit on the step
// (section 4.6), which needs the same velocity jumps.
//
// The quadratic viscosity diffuses velocity at the rate 4 q_visc |Δv|/Δx. Where a strong shock runs through
// thin gas, that rate would set the step of the whole disc. So the viscosity is capped at the rate that the
// step allows, C/Δt, and the step leaves room only for a viscosity that still captures a shock.
#if defined(DISCWAVE_VISCOSITY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_VISCOSITY_INL
#undef DISCWAVE_VISCOSITY_INL
#else
#define DISCWAVE_VISCOSITY_INL
#endif

#include <algorithm>
#include <cmath>

#include "nonlinear/scheme/source-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// The q_visc for which the step leaves room. It spreads a shock over two or three zones.
inline constexpr double capturing_q_visc = 0.5;

/// The viscous rate times the step may always be this great, so the cap fades as the step is shortened.
inline constexpr double stable_diffusion = 0.5;

/// Gas may leave a zone with up to 2 − C times its mean density, and as many times its mean ε, where C is the
/// Courant number of the flow. The zone keeps some heat only while C (2 − C)² < 1, which is below this.
inline constexpr double greatest_flow_courant = 0.38;

/// A zone's ε three times over, to which each viscosity adds its share.
struct ZoneStress {
  Vec radial;  ///< the viscous pressures come as q/(γ − 1)ρ
  Vec polar;
  Vec heat;
};

/// Finds the row's pressures, and adds the viscous heat to its ε. Returns its greatest (Courant number /
/// longest step)², which is the sum of the squared rates of sound, flow, viscous diffusion and rotation.
/// `Tensor` and `Linear` say which viscosities act.
template <bool Tensor, bool Linear, bool Fitted = true>
HWY_INLINE double find_stresses(const Tables& tables, const Row row, const double* outer_speed) {
  const RadialPoint& centre = row.geometry->centre;
  const Gas& gas = row.old;
  const double inverse_length = centre.inverse_radius * tables.inverse_angle_step;
  const double inverse_shortest = std::max(centre.inverse_spacing, inverse_length);
  const double sound = tables.gamma * (tables.gamma - 1);
  const double q_visc = tables.scheme.q_visc;
  const Vec inverse_radius = all(centre.inverse_radius);
  const Vec inverse_width = all(centre.inverse_spacing);
  const Vec inverse_height = all(inverse_length);
  // Rates are counted in a unit in which that of sound is √ε.
  const double unit = std::sqrt(sound) * (1 + 3 * tables.scheme.linear_viscosity) * inverse_shortest;
  const double per_unit = 1 / unit;
  const double diffusion = 4 * std::min(q_visc, capturing_q_visc) * per_unit;
  const Vec radial_diffusion = all(diffusion * centre.inverse_spacing);
  const Vec polar_diffusion = all(diffusion * inverse_length);
  // The cap on q_visc |Δv|/Δx. A step of no length, which only measures, has none.
  const double cap =
      row.step > 0 ? std::max(tables.scheme.courant, stable_diffusion) / (4 * row.step) : 1e100;
  const double flow = std::max(1.0, tables.scheme.courant / greatest_flow_courant) * per_unit;
  const Vec radial_factor = all(centre.inverse_spacing * flow);
  const Vec polar_factor = all(0.5 * centre.inverse_radius * inverse_length * flow);
  const Vec as_heat = all(tables.heat_per_pressure);
  const Vec stiffness = all(q_visc * tables.heat_per_pressure);
  const Vec radial_cap = all(cap * centre.spacing * tables.heat_per_pressure);
  const Vec polar_cap = all(cap * centre.radius * tables.angle_step * tables.heat_per_pressure);
  const Vec radial_work = all(row.step * (tables.gamma - 1) * centre.inverse_spacing);
  const Vec polar_work = all(row.step * (tables.gamma - 1) * inverse_length);
  const double* cotangent_of = tables[cotangent];
  const double* fineness_of = tables[centre_fineness];
  const double* breadth_of = tables[centre_breadth];
  const double* sound_weight_of = tables[sound_weight];

  Vec fastest = zero();
  Vec latest = zero();  // kept apart, since the last vector holds padding
  Index j = 0;
  for (const Index end = tables.columns; j < end; j += lanes) {
    const Vec rho = at(gas.density, j);
    const Vec energy = at(gas.heat, j);
    const Vec speed = at(gas.radial_speed, j);
    const Vec polar_sum = at(gas.polar_momentum, j) + at(gas.polar_momentum, j + 1);
    const Vec radial_drop = speed - at(outer_speed, j);
    const Vec polar_drop = (at(gas.polar_momentum, j) - at(gas.polar_momentum, j + 1)) * inverse_radius;
    const Vec radial_squeeze = hn::Max(radial_drop, zero());
    const Vec polar_squeeze = hn::Max(polar_drop, zero());
    const Vec radial_rate = radial_diffusion * radial_squeeze;
    const Vec polar_strain = spaced<Fitted>(polar_squeeze, fineness_of, j);
    const Vec polar_rate = polar_diffusion * polar_strain;

    ZoneStress stress{energy, energy, energy};  // On NEON, GCC cannot default-construct a struct of vectors.
    if constexpr (Tensor) {
      // Q = q_visc Δx² ρ (∇·v) (∇v − ⅓ ∇·v), in compression only, with the diagonal of ∇v alone.
      const Vec spreading = all(0.5) * (speed + at(outer_speed, j)) * inverse_radius;
      const Vec along_r = hn::Neg(radial_drop * inverse_width);
      const Vec along_theta = spreading - polar_drop * spaced<Fitted>(inverse_height, fineness_of, j);
      const Vec along_phi =
          fused(all(0.5) * polar_sum * square(inverse_radius), at(cotangent_of, j), spreading);
      const Vec divergence = along_r + along_theta + along_phi;
      const Vec mean = divergence * all(1.0 / 3);
      const Vec strength = all(1 / (inverse_shortest * inverse_shortest)) / at(sound_weight_of, j) *
                           hn::Max(all(q_visc) * hn::Min(divergence, zero()), all(-cap));
      const Vec shear = square(along_r - mean) + square(along_theta - mean) + square(along_phi - mean);
      stress = {fused(as_heat * strength, along_r - mean, energy),
                fused(as_heat * strength, along_theta - mean, energy),
                fused_from(energy, all(row.step) * strength, shear)};
      put(row.hoop.radial, j, all(3) * rho * strength * (along_r - mean));
      put(row.hoop.polar, j, rho * strength * (along_theta - along_phi));
    } else {
      // von Neumann and Richtmyer's q = q_visc ρ Δv², in compression only.
      const Vec radial = radial_squeeze * hn::Min(stiffness * radial_squeeze, radial_cap);
      const Vec polar =
          polar_squeeze * hn::Min(stiffness * polar_squeeze, spaced<Fitted>(polar_cap, breadth_of, j));
      stress = {energy + radial, energy + polar,
                fused(radial * radial_work, radial_squeeze, fused(polar * polar_work, polar_strain, energy))};
    }
    if constexpr (Linear) {
      // q = −linear_viscosity ρ c Δv, in compression and expansion alike.
      const Vec strength = all(tables.scheme.linear_viscosity) * hn::Sqrt(all(sound) * energy);
      const Vec loss = square(radial_drop) * inverse_width +
                       square(polar_drop) * spaced<Fitted>(inverse_height, fineness_of, j);
      stress = {fused(as_heat * strength, radial_drop, stress.radial),
                fused(as_heat * strength, polar_drop, stress.polar),
                fused(all(row.step) * strength, loss, stress.heat)};
    }
    put(row.pressure.radial, j, rho * stress.radial);
    put(row.pressure.polar, j, rho * stress.polar);
    put(row.polar_sum, j, polar_sum);
    put(row.sourced.heat, j, stress.heat);

    const Vec viscous = hn::Max(radial_rate, polar_rate);
    const Vec radial = speed * radial_factor;
    const Vec polar = polar_sum * spaced<Fitted>(polar_factor, fineness_of, j);
    fastest = hn::Max(fastest, latest);
    latest = fused(viscous, viscous,
                   fused(polar, polar, fused(radial, radial, spaced<Fitted>(energy, sound_weight_of, j))));
  }
  const double rotation = gas.spin[0] * centre.inverse_radius * centre.inverse_radius;
  return unit * unit * greatest_lane(hn::Max(fastest, hn::And(latest, at(tables[inside], j - lanes)))) +
         rotation * rotation;
}

HWY_NOINLINE inline double find_stresses(const Tables& tables, const Row& row, const Row& outer) {
  const double* outer_speed = outer.old.radial_speed;
  if (tables.scheme.viscosity == Viscosity::tensor)
    return find_stresses<true, true>(tables, row, outer_speed);
  if (tables.scheme.linear_viscosity > 0) return find_stresses<false, true>(tables, row, outer_speed);
  return tables.fitted ? find_stresses<false, false, true>(tables, row, outer_speed)
                       : find_stresses<false, false, false>(tables, row, outer_speed);
}

/// Adds what curvature makes of the tensor viscosity to a row's kicked velocities.
HWY_INLINE void add_hoop_stress(const Tables& tables, const Kick& kick, const Row& inner, const Row& row) {
  const Vec radial_curvature = all(kick.interval * row.geometry->face.inverse_radius);
  for (Index j = 0; j < tables.columns; j += lanes) {
    const Vec rho = at(row.old.density, j);
    const Vec radial = (at(inner.hoop.radial, j) + at(row.hoop.radial, j)) / (at(inner.old.density, j) + rho);
    const Vec polar =
        (at(row.hoop.polar, j - 1) + at(row.hoop.polar, j)) / (at(row.old.density, j - 1) + rho);
    add_to(row.sourced.radial_speed, j, hn::Neg(radial_curvature * radial));
    add_to(row.sourced.polar_momentum, j, all(-kick.interval) * at(tables[face_cotangent], j) * polar);
  }
}

/// Adds the viscous heat per unit volume to `total`.
HWY_INLINE void book_heating(Index columns, const Row row, double* total) {
  for (Index j = 0; j < columns; j += lanes)
    add_to(total, j, at(row.old.density, j) * (at(row.sourced.heat, j) - at(row.old.heat, j)));
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
