// The source step, apart from viscosity: forces, and the work of compression (Stone & Norman 1992,
// section 4.2).
#if defined(DISCWAVE_SOURCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_SOURCE_INL
#undef DISCWAVE_SOURCE_INL
#else
#define DISCWAVE_SOURCE_INL
#endif

#include <cmath>

#include "nonlinear/scheme/sweep.hpp"
#include "nonlinear/scheme/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// The lines of one row.
struct Gas {
  const double* density;
  const double* heat;
  const double* spin;
  const double* radial_speed;
  const double* polar_momentum;
};

HWY_INLINE Gas gas_of(const RowArray& array, int row) {
  return {array(row, density), array(row, heat), array(row, spin), array(row, radial_speed),
          array(row, polar_momentum)};
}

/// A pair of lines, on the r-faces and on the θ-faces of a row.
struct Faces {
  double* radial;
  double* polar;
};

/// Drag over half a kick, as a factor on the velocity. Half before the force and half after is of second
/// order.
class HalfDrag {
 public:
  HalfDrag(const Tables& tables, const RadialPoint& point, const Kick& kick) {
    const double time = kick.damped ? kick.interval / 2 : 0;
    const double rate = tables.scheme.drag + point.damping;
    const double uniform = rate > 0 ? std::exp(-rate * time) : 1;
    const double phase = point.keplerian * time;
    constant_ = all(uniform);
    linear_ = all(-uniform * phase);
    quadratic_ = all(uniform * phase * phase / 2);
  }

  /// The sponge is never faster than the rotation, which the step resolves, so three terms of its exponential
  /// do.
  [[nodiscard]] HWY_INLINE Vec factor(Vec sponge) const {
    return fused(fused(quadratic_, sponge, linear_), sponge, constant_);
  }

 private:
  Vec constant_;
  Vec linear_;
  Vec quadratic_;
};

/// ∂v_r/∂t = (v_θ² + v_φ²)/r − (∂p/∂r)/ρ + gravity + a_r − ν v_r.
/// Also leaves each face's `mobility`, the acceleration by a unit jump of ρε across it, for the viscosity.
HWY_INLINE void kick_radial(const Tables& tables, const RadialPoint& face, const Kick& kick, Gas inner,
                            Gas outer, const double* balance, double* speed, double* mobility) {
  const HalfDrag half_drag(tables, face, kick);
  const Vec interval = all(kick.interval);
  const Vec curvature = all(face.inverse_radius * face.inverse_radius * face.inverse_radius / 16);
  const Vec gradient = all(2 * (tables.gamma - 1) * face.inverse_spacing);
  const Vec impulse = all(kick.interval * kick.forcing * face.forcing * tables.radial_forcing);
  const double* centrifugal = tables[centre_centrifugal];
  const double* sponge = tables[centre_sponge];
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec response = gradient / (at(inner.density, j) + at(outer.density, j));
    const Vec jump =
        fused_from(at(outer.density, j) * at(outer.heat, j), at(inner.density, j), at(inner.heat, j));
    const Vec polar_sum = (at(inner.polar_momentum, j) + at(inner.polar_momentum, j + 1)) +
                          (at(outer.polar_momentum, j) + at(outer.polar_momentum, j + 1));
    const Vec turning =
        fused(square(at(inner.spin, j) + at(outer.spin, j)), at(centrifugal, j), square(polar_sum));
    const Vec acceleration = fused_from(curvature * turning, jump, response) - at(balance, j);
    const Vec drag = half_drag.factor(at(sponge, j));
    put(speed, j, drag * fused(interval, acceleration, fused(drag, at(outer.radial_speed, j), impulse)));
    put(mobility, j, response);
  }
}

/// ∂(r v_θ)/∂t = v_φ² cot θ − (∂p/∂θ)/ρ + gravity + r a_θ − ν r v_θ.
HWY_INLINE void kick_polar(const Tables& tables, const RadialPoint& centre, const Kick& kick, Gas gas,
                           const double* balance, double* momentum, double* mobility) {
  const HalfDrag half_drag(tables, centre, kick);
  const Vec interval = all(kick.interval);
  const Vec curvature = all(centre.inverse_radius * centre.inverse_radius / 4);
  const Vec gradient = all(2 * (tables.gamma - 1) * tables.inverse_angle_step);
  const Vec forcing = all(kick.forcing * centre.forcing * centre.radius);
  const double* centrifugal = tables[face_centrifugal];
  const double* shape = tables[face_forcing];
  const double* sponge = tables[face_sponge];
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec response = gradient / (at(gas.density, j - 1) + at(gas.density, j));
    const Vec jump = at(gas.density, j) * at(gas.heat, j) - at(gas.density, j - 1) * at(gas.heat, j - 1);
    const Vec turning = square(at(gas.spin, j - 1) + at(gas.spin, j)) * at(centrifugal, j);
    const Vec acceleration = fused_from(curvature * turning, jump, response) - at(balance, j);
    const Vec drag = half_drag.factor(at(sponge, j));
    put(momentum, j,
        drag * fused(interval, fused(forcing, at(shape, j), acceleration), drag * at(gas.polar_momentum, j)));
    put(mobility, j, response);
  }
  tables.walls.reflect_odd(momentum);
}

/// Corrects the kick of the face on which a band of longer steps begins.
///
/// That face keeps one velocity through its step Δ, while the zone inside it takes shorter steps δ. At those,
/// the face is on average a (Δ² − δ²)/12 ahead of where its acceleration a would have it, and the zone's
/// false compression pushes the face before it by the share c² (Δ² − δ²)/(12 Δr²) of a. Taking that share
/// from this face's kick cancels the false momentum, which would be an error of first order, and keeps the
/// scheme reversible.
HWY_INLINE void correct_band_edge(const Tables& tables, int row, double step, double inner_step, Gas inner,
                                  const double* before, double* speed) {
  const double inverse_width = tables.rows[row - 1].centre.inverse_spacing;
  const Vec share_per_heat = all(tables.gamma * (tables.gamma - 1) * (step * step - inner_step * inner_step) /
                                 12 * inverse_width * inverse_width);
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    put(speed, j, fused_from(at(speed, j), share_per_heat * at(inner.heat, j), at(speed, j) - at(before, j)));
  }
}

/// The velocities on the four faces of a row's zones.
struct Motion {
  const double* inner;
  const double* outer;
  const double* polar_momentum;
};

/// ρ ∂ε/∂t = −p ∇·v, with p centred in time: ε ← ε (1 − x)/(1 + x), x = ½ Δt (γ − 1) ∇·v (their eq. 50).
HWY_INLINE void compress(const Tables& tables, int row, double step, Motion motion, double* heat_line) {
  const RowGeometry& geometry = tables.rows[row];
  const double scale = 0.5 * step * (tables.gamma - 1);
  const double outer_radius = tables.rows[row + 1].face.radius;
  const Vec inner_area = all(scale * geometry.face.radius * geometry.face.radius * geometry.inverse_volume);
  const Vec outer_area = all(scale * outer_radius * outer_radius * geometry.inverse_volume);
  const Vec polar_area = all(scale * geometry.polar_area);
  const double* sine = tables[face_sine];
  const double* inverse_band_of = tables[inverse_band];
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec radial = fused_from(outer_area * at(motion.outer, j), inner_area, at(motion.inner, j));
    const Vec polar =
        at(sine, j + 1) * at(motion.polar_momentum, j + 1) - at(sine, j) * at(motion.polar_momentum, j);
    const Vec x = fused(polar_area * at(inverse_band_of, j), polar, radial);
    put(heat_line, j, at(heat_line, j) * ((all(1) - x) / (all(1) + x)));
  }
  tables.walls.reflect_even(heat_line);
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
