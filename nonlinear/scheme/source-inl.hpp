// The source step, once the pressures are known: forces, and the work of compression (Stone & Norman 1992,
// section 4.2).
#if defined(DISCWAVE_SOURCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_SOURCE_INL
#undef DISCWAVE_SOURCE_INL
#else
#define DISCWAVE_SOURCE_INL
#endif

#include "nonlinear/scheme/sweep.hpp"
#include "nonlinear/scheme/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// Drag over half a kick, as a factor on the velocity. Half before the force and half after is of second
/// order.
class HalfDrag {
 public:
  HWY_INLINE HalfDrag(const Tables& tables, const RadialPoint& point, const Kick& kick) {
    const double decay = (tables.scheme.drag + point.damping) * kick.interval / 2;
    const double uniform =
        decay > 0 ? 1 / (1 + decay * (1 + decay * (0.5 + decay * (1.0 / 6)))) : 1;  // e^−decay
    const double phase = point.keplerian * kick.interval / 2;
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

/// (v_θ² + v_φ²)/r − ∂(p + q)/∂r / ρ on the face between two rows.
/// Its unit is 1/16r³, in which the centrifugal terms need no factor.
class RadialForce {
 public:
  HWY_INLINE RadialForce(const Tables& tables, const Row& inner, const Row& outer)
      : gradient_(all(32 * (tables.gamma - 1) * outer.geometry->face.inverse_spacing *
                      cube(outer.geometry->face.radius))),
        centrifugal_(tables[centre_centrifugal]),
        inner_(inner),
        outer_(outer) {}

  HWY_INLINE Vec operator()(Index j) const {
    const Vec turning = fused(square(at(inner_.spin, j) + at(outer_.spin, j)), at(centrifugal_, j),
                              square(at(inner_.polar_sum, j) + at(outer_.polar_sum, j)));
    const Vec jump = at(outer_.pressure, j) - at(inner_.pressure, j);
    return fused_from(turning, gradient_, jump / (at(inner_.density, j) + at(outer_.density, j)));
  }

 private:
  struct Side {
    explicit Side(const Row& row)
        : density(row.old.density),
          spin(row.old.spin),
          polar_sum(row.polar_sum),
          pressure(row.pressure.radial) {}
    const double* density;
    const double* spin;
    const double* polar_sum;
    const double* pressure;
  };

  Vec gradient_;
  const double* centrifugal_;
  Side inner_;
  Side outer_;
};

/// v_φ² cot θ − ∂(p + q)/∂θ / ρ on the θ-faces of a row. Its unit is 1/4r².
class PolarForce {
 public:
  HWY_INLINE PolarForce(const Tables& tables, const Row& row)
      : gradient_(all(8 * (tables.gamma - 1) * tables.inverse_angle_step * row.geometry->centre.radius *
                      row.geometry->centre.radius)),
        centrifugal_(tables[face_centrifugal]),
        fineness_(tables[face_fineness]),
        density_(row.old.density),
        spin_(row.old.spin),
        pressure_(row.pressure.polar) {}

  HWY_INLINE Vec operator()(Index j) const {
    const Vec turning = square(at(spin_, j - 1) + at(spin_, j)) * at(centrifugal_, j);
    const Vec jump = at(pressure_, j) - at(pressure_, j - 1);
    return fused_from(turning, gradient_ * at(fineness_, j), jump / (at(density_, j - 1) + at(density_, j)));
  }

 private:
  Vec gradient_;
  const double* centrifugal_;
  const double* fineness_;
  const double* density_;
  const double* spin_;
  const double* pressure_;
};

/// ∂v_r/∂t = force + gravity + a_r − ν v_r.
HWY_INLINE void kick_radial(const Tables& tables, const Kick& kick, const Row& inner, const Row& row) {
  const RadialPoint& face = row.geometry->face;
  const RadialForce force(tables, inner, row);
  const Vec interval = all(kick.interval * cube(face.inverse_radius) / 16);
  const Vec impulse = all(kick.interval * kick.forcing * face.forcing * tables.radial_forcing);
  const double* sponge = row.geometry->sponge.radial_face;
  const double* balance = row.balance.radial;
  const double* before = row.old.radial_speed;
  double* after = row.sourced.radial_speed;
  const Index end = tables.columns;
  if (!tables.drags && face.damping == 0) {
    for (Index j = 0; j < end; j += lanes)
      put(after, j, fused(interval, force(j) - at(balance, j), at(before, j) + impulse));
    return;
  }
  const HalfDrag half_drag(tables, face, kick);
  for (Index j = 0; j < end; j += lanes) {
    const Vec drag = half_drag.factor(at(sponge, j));
    put(after, j, drag * fused(interval, force(j) - at(balance, j), fused(drag, at(before, j), impulse)));
  }
}

/// ∂(r v_θ)/∂t = force + gravity + r a_θ − ν r v_θ.
HWY_INLINE void kick_polar(const Tables& tables, const Kick& kick, const Row& row) {
  const RadialPoint& centre = row.geometry->centre;
  const PolarForce force(tables, row);
  const Vec interval = all(kick.interval * centre.inverse_radius * centre.inverse_radius / 4);
  const Vec impulse = all(kick.interval * kick.forcing * centre.forcing * centre.radius);
  const double* shape = tables[face_forcing];
  const double* sponge = row.geometry->sponge.polar_face;
  const double* balance = row.balance.polar;
  const double* before = row.old.polar_momentum;
  double* after = row.sourced.polar_momentum;
  const Index end = tables.columns;
  if (!tables.drags && centre.damping == 0) {
    for (Index j = 0; j < end; j += lanes)
      put(after, j, fused(interval, force(j) - at(balance, j), fused(impulse, at(shape, j), at(before, j))));
    return;
  }
  const HalfDrag half_drag(tables, centre, kick);
  for (Index j = 0; j < end; j += lanes) {
    const Vec drag = half_drag.factor(at(sponge, j));
    const Vec coasting = fused(drag, at(before, j), impulse * at(shape, j));
    put(after, j, drag * fused(interval, force(j) - at(balance, j), coasting));
  }
}

/// Corrects the kick of the face on which a band of longer steps begins.
///
/// That face keeps one velocity through its step Δ, while the zone inside it takes shorter steps δ. At those,
/// the face is on average a (Δ² − δ²)/12 ahead of where its acceleration a would have it, and the zone's
/// false compression pushes the face before it by the share c² (Δ² − δ²)/(12 Δr²) of a. Taking that share
/// from this face's kick cancels the false momentum, which would be an error of first order, and keeps the
/// scheme reversible.
HWY_INLINE void correct_band_edge(const Tables& tables, const Row& inner, const Row& row) {
  const double inverse_width = inner.geometry->centre.inverse_spacing;
  const Vec share_per_heat =
      all(tables.gamma * (tables.gamma - 1) * (row.step * row.step - inner.step * inner.step) / 12 *
          inverse_width * inverse_width);
  for (Index j = 0; j < tables.columns; j += lanes) {
    const Vec speed = at(row.sourced.radial_speed, j);
    put(row.sourced.radial_speed, j,
        fused_from(speed, share_per_heat * at(inner.old.heat, j), speed - at(row.old.radial_speed, j)));
  }
}

/// ρ ∂ε/∂t = −p ∇·v, with p centred in time: ε ← ε (1 − x)/(1 + x), x = ½ Δt (γ − 1) ∇·v (their eq. 50).
/// That is ε/y − ε, with y = (1 + x)/2.
HWY_INLINE void compress(const Tables& tables, const Row row, const Row outer) {
  const RowGeometry& geometry = *row.geometry;
  const double scale = 0.25 * row.step * (tables.gamma - 1);
  const double outer_radius = outer.geometry->face.radius;
  const Vec inner_area = all(scale * geometry.face.radius * geometry.face.radius * geometry.inverse_volume);
  const Vec outer_area = all(scale * outer_radius * outer_radius * geometry.inverse_volume);
  const Vec polar_area = all(scale * geometry.polar_area);
  const double* stretching = tables[sine_per_band];
  const double* spreading = tables[half_cotangent];
  const Gas& gas = row.sourced;
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec first = at(gas.polar_momentum, j);
    const Vec second = at(gas.polar_momentum, j + 1);
    Vec y = fused_from(all(0.5), inner_area, at(gas.radial_speed, j));
    y = fused(outer_area, at(outer.sourced.radial_speed, j), y);
    y = fused(polar_area, fused(at(spreading, j), first + second, at(stretching, j) * (second - first)), y);
    put(gas.heat, j, at(gas.heat, j) / y - at(gas.heat, j));
  }
  tables.walls.reflect_even(gas.heat);
}

/// Cooling, ∂ε/∂t = −(ε − ε₀)/t_c, in two parts about the rest of the step. With x = Δt/t_c, the departure
/// from ε₀ is multiplied by 1/(1 + x/2) before, and by (1 + x/2)/(1 + x + x²/2) after. That is of second
/// order and stable for any x, keeps ε positive, and gives the true balance of cooling against compression
/// however short t_c is.
template <bool After>
HWY_NOINLINE void cool(const Tables& tables, const Row& row, const double* rest, double* heat) {
  const Vec half_step = all(row.step * row.geometry->centre.keplerian / 2);
  const double* rate = tables[centre_cooling];
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec half = half_step * at(rate, j);
    const Vec first = all(1) + half;
    const Vec factor = After ? first / fused(half + half, first, all(1)) : all(1) / first;
    put(heat, j, fused(factor, at(heat, j) - at(rest, j), at(rest, j)));
  }
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
