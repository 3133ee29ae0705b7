#include "nonlinear/diagnostics/sampling.hpp"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nonlinear/diagnostics/sampling.cpp"
#include <hwy/foreach_target.h>

#include "nonlinear/scheme/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// A velocity at the time of the pressure, from its values half a step before and after.
HWY_INLINE Vec centred(const double* before, const double* after, Index j, Vec share_after) {
  return fused(share_after, at(after, j) - at(before, j), at(before, j));
}

HWY_INLINE void add_harmonic(double* const* sums, Index j, Vec value, Vec cosine, Vec sine) {
  put(sums[0], j, fused(value, cosine, at(sums[0], j)));
  put(sums[1], j, fused(value, sine, at(sums[1], j)));
}

RowIntegrals sample(const Tables& tables, const RowView& view, double phase, const double* solid_angle,
                    const std::array<double*, zone_sum_count>& sums) {
  const auto before = view.before;
  const auto after = view.after;
  const Vec share = all(view.share_after);
  const Vec outer_share = all(view.outer_share_after);
  const Vec per_diameter = all(0.5 / tables.rows[view.row].centre.radius);
  const Vec stiffness = all(tables.gamma - 1);
  const Vec sound = all(tables.gamma * (tables.gamma - 1));
  const Vec radial_forcing = all(tables.radial_forcing);
  const Vec cosine = all(std::cos(phase));
  const Vec sine = all(std::sin(phase));
  const Vec double_cosine = all(std::cos(2 * phase));
  const Vec double_sine = all(std::sin(2 * phase));
  const double* shape = tables[face_forcing];
  const double* sponge = tables.rows[view.row].sponge.centre;

  Vec flux = zero();
  Vec work = zero();
  Vec motion = zero();
  Vec sponged = zero();
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec rho = at(view.density, j);
    const Vec pressure = stiffness * rho * at(view.heat, j);
    const Vec radial = all(0.5) * (centred(before.inner, after.inner, j, share) +
                                   centred(before.outer, after.outer, j, outer_share));
    const Vec polar = per_diameter * (centred(before.polar_momentum, after.polar_momentum, j, share) +
                                      centred(before.polar_momentum, after.polar_momentum, j + 1, share));
    const Vec speed_squared = fused(radial, radial, square(polar));

    add_to(sums[energy_sum], j, all(0.5) * rho * speed_squared);
    add_to(sums[mach_sum], j, hn::Sqrt(speed_squared / (sound * at(view.heat, j))));
    add_to(sums[period_speed_sum], j, radial);
    add_to(sums[period_pressure_sum], j, pressure);
    add_harmonic(&sums[first_harmonic_sums], j, radial, cosine, sine);
    add_harmonic(&sums[first_harmonic_sums + 2], j, polar, cosine, sine);
    add_harmonic(&sums[first_harmonic_sums + 4], j, pressure, cosine, sine);
    add_harmonic(&sums[second_harmonic_sums], j, radial, double_cosine, double_sine);
    add_harmonic(&sums[second_harmonic_sums + 2], j, polar, double_cosine, double_sine);
    add_harmonic(&sums[second_harmonic_sums + 4], j, pressure, double_cosine, double_sine);

    const Vec weight = at(solid_angle, j);
    const Vec along_forcing =
        fused(radial, radial_forcing, polar * all(0.5) * (at(shape, j) + at(shape, j + 1)));
    const Vec moving = only_where(weight, weight * rho * speed_squared);
    flux = flux + only_where(weight, weight * radial * pressure);
    work = work + only_where(weight, weight * rho * along_forcing);
    motion = motion + moving;
    sponged = fused(moving, at(sponge, j), sponged);
  }
  return {sum_of_lanes(flux), sum_of_lanes(work), sum_of_lanes(motion), sum_of_lanes(sponged)};
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace discwave {

HWY_EXPORT(sample);

RowIntegrals sample_row(const Tables& tables, const RowView& view, double phase, const double* solid_angle,
                        const std::array<double*, zone_sum_count>& sums) {
  return HWY_DYNAMIC_DISPATCH(sample)(tables, view, phase, solid_angle, sums);
}

}  // namespace discwave
#endif
