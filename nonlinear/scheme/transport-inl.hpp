// Consistent transport (Stone & Norman 1992, section 4.4): mass crosses each face with its upwind density,
// and carries the upwind values of ε, ℓ, v_r and r v_θ. The same few formulas serve both directions.
#if defined(DISCWAVE_TRANSPORT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DISCWAVE_TRANSPORT_INL
#undef DISCWAVE_TRANSPORT_INL
#else
#define DISCWAVE_TRANSPORT_INL
#endif

#include "nonlinear/scheme/source-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace discwave::HWY_NAMESPACE {

/// A quantity at the four points nearest to a boundary, in order along the direction of transport.
struct Stencil {
  const double* far_behind;
  const double* behind;
  const double* ahead;
  const double* far_ahead;
};

/// In θ, the boundary between entries j − 1 and j of one line.
HWY_INLINE Stencil along(const double* line) { return {line - 2, line - 1, line, line + 1}; }

/// Which way gas crosses a boundary, and from how far along the donor's slope, in half zones.
struct Wind {
  Mask forward;
  Vec offset;
};

/// Turns velocities into winds.
class Weathervane {
 public:
  /// `courant` is the Courant number of a unit velocity.
  Weathervane(const Tables& tables, double courant) {
    const double slope = tables.scheme.interpolation == Interpolation::van_leer ? 1 : 0;
    forward_ = all(slope);
    backward_ = all(-slope);
    courant_ = all(slope * courant);
  }

  HWY_INLINE Wind operator()(Vec velocity) const {
    const Mask forward = velocity > zero();
    return {forward, fused_from(hn::IfThenElse(forward, forward_, backward_), courant_, velocity)};
  }

 private:
  Vec forward_;
  Vec backward_;
  Vec courant_;
};

/// Half of van Leer's slope: the harmonic mean of two differences, or 0 at an extremum.
HWY_INLINE Vec van_leer_half_slope(Vec first, Vec second) {
  const Vec product = first * second;
  return only_where(product, product / (first + second));
}

/// The mean value of what crosses the boundary during the step.
HWY_INLINE Vec upwind_value(const Stencil& quantity, Index j, const Wind& wind) {
  const Vec behind = at(quantity.behind, j);
  const Vec ahead = at(quantity.ahead, j);
  const Vec upstream =
      hn::IfThenElse(wind.forward, behind - at(quantity.far_behind, j), at(quantity.far_ahead, j) - ahead);
  return fused(wind.offset, van_leer_half_slope(upstream, ahead - behind),
               hn::IfThenElse(wind.forward, behind, ahead));
}

/// What a volume gains: the net inflow of mass, and the step over its new mass.
struct Gain {
  Vec mass;
  Vec per_mass;
};

/// The new value of a quantity per unit mass, from its `net_inflow`. This is the conservative update less
/// `value` times that of the mass, so gas at rest keeps its values to the bit.
HWY_INLINE Vec carried(Vec value, Vec net_inflow, const Gain& gain) {
  return fused(gain.per_mass, fused_from(net_inflow, value, gain.mass), value);
}

/// Lines that a kernel fills.
struct NewGas {
  double* density;
  double* heat;
  double* spin;
  double* radial_speed;
  double* polar_momentum;
};

HWY_INLINE NewGas new_gas_of(RowArray& array, int row) {
  return {array(row, density), array(row, heat), array(row, spin), array(row, radial_speed),
          array(row, polar_momentum)};
}

/// The fluxes through a line of faces. The volume around a velocity is two half zones, so its fluxes and its
/// mass are sums over two zones, and the halves cancel.
struct Fluxes {
  double* mass;
  double* heat;
  double* spin;
  double* cross;  ///< of the velocity component that lies along the faces
};

/// Into zone j, in θ.
HWY_INLINE Vec inflow(const double* flux, Index j) { return at(flux, j) - at(flux, j + 1); }

/// What transport in θ has made of the row inside, which shares the volumes around v_r.
struct InnerRow {
  const double* polar_momentum;
  const double* mass_flux;
  const double* new_density;
};

/// Transport of one row in θ. `between` receives the flux of r v_θ at zone centres.
/// These loops wait on the divider and leave memory idle, so they also fetch the `upcoming` row for its kick.
HWY_NOINLINE inline void transport_polar(const Tables& tables, int row, double step, Gas gas, InnerRow inner,
                                         Fluxes faces, double* between, NewGas moved, Gas upcoming) {
  const RowGeometry& geometry = tables.rows[row];
  const double courant =
      step * geometry.centre.inverse_radius * geometry.centre.inverse_radius * tables.inverse_angle_step;
  const Weathervane on_face(tables, courant);
  const Weathervane of_sum(tables, courant / 2);
  const Vec area = all(geometry.polar_area);
  const Vec time = all(step);
  const double* sine = tables[face_sine];
  const double* band_of = tables[band];
  const double* inverse_band_of = tables[inverse_band];
  const Index columns = tables.columns;

  for (Index j = 0; j <= columns; j += lanes) {
    const Vec momentum = at(gas.polar_momentum, j);
    const Wind wind = on_face(momentum);
    const Vec mass = upwind_value(along(gas.density), j, wind) * (momentum * (area * at(sine, j)));
    put(faces.mass, j, mass);
    put(faces.heat, j, mass * upwind_value(along(gas.heat), j, wind));
    put(faces.spin, j, mass * upwind_value(along(gas.spin), j, wind));
    fetch(upcoming.density, j);
    fetch(upcoming.heat, j);
  }
  for (Index j = 0; j <= columns; j += lanes) {
    const Vec momentum = at(gas.polar_momentum, j);
    const Vec mass = at(faces.mass, j);
    const Wind at_corner = of_sum(momentum + at(inner.polar_momentum, j));
    const Wind at_centre = of_sum(momentum + at(gas.polar_momentum, j + 1));
    put(faces.cross, j,
        (mass + at(inner.mass_flux, j)) * upwind_value(along(gas.radial_speed), j, at_corner));
    put(between, j,
        (mass + at(faces.mass, j + 1)) * upwind_value(along(gas.polar_momentum + 1), j, at_centre));
    fetch(upcoming.spin, j);
    fetch(upcoming.radial_speed, j);
  }
  for (Index j = 0; j < columns; j += lanes) {
    const Vec mass = inflow(faces.mass, j);
    const Vec per_volume = time * at(inverse_band_of, j);
    const Vec rho = fused(per_volume, mass, at(gas.density, j));
    const Gain zone{mass, per_volume / rho};
    put(moved.density, j, rho);
    put(moved.heat, j, carried(at(gas.heat, j), inflow(faces.heat, j), zone));
    put(moved.spin, j, carried(at(gas.spin, j), inflow(faces.spin, j), zone));
    fetch(upcoming.polar_momentum, j);
  }
  for (Index j = 0; j < columns; j += lanes) {
    const Vec rho = at(moved.density, j);
    const Gain around_r_face{inflow(faces.mass, j) + inflow(inner.mass_flux, j),
                             time * at(inverse_band_of, j) / (rho + at(inner.new_density, j))};
    const Gain around_theta_face{
        at(faces.mass, j - 1) - at(faces.mass, j + 1),
        time / (at(moved.density, j - 1) * at(band_of, j - 1) + rho * at(band_of, j))};
    put(moved.radial_speed, j, carried(at(gas.radial_speed, j), inflow(faces.cross, j), around_r_face));
    put(moved.polar_momentum, j,
        carried(at(gas.polar_momentum, j), inflow(between, j - 1), around_theta_face));
  }
}

/// The four rows nearest to an r-face.
struct Neighbours {
  Gas far_behind;
  Gas behind;
  Gas ahead;
  Gas far_ahead;

  [[nodiscard]] Stencil of(const double* Gas::*line) const {
    return {far_behind.*line, behind.*line, ahead.*line, far_ahead.*line};
  }
};

/// What crosses the inner r-face of `row`, where the gas moves at `speed`.
/// Fetches the `balance` of the `upcoming` row meanwhile.
HWY_NOINLINE inline void find_radial_fluxes(const Tables& tables, int row, double step,
                                            const Neighbours& rows, const double* speed, Fluxes face,
                                            const RowArray& balance, int upcoming) {
  const double* radial_balance = balance(upcoming, 0);
  const double* polar_balance = balance(upcoming, 1);
  const RadialPoint& point = tables.rows[row].face;
  const Weathervane on_face(tables, step * point.inverse_spacing);
  const Weathervane of_sum(tables, step * point.inverse_spacing / 2);
  const Vec area = all(point.radius * point.radius);
  const Stencil densities = rows.of(&Gas::density);
  const Stencil heats = rows.of(&Gas::heat);
  const Stencil spins = rows.of(&Gas::spin);
  const Stencil momenta = rows.of(&Gas::polar_momentum);
  const Index columns = tables.columns;
  for (Index j = 0; j < columns; j += lanes) {
    const Wind wind = on_face(at(speed, j));
    const Vec mass = upwind_value(densities, j, wind) * (area * at(speed, j));
    put(face.mass, j, mass);
    put(face.heat, j, mass * upwind_value(heats, j, wind));
    put(face.spin, j, mass * upwind_value(spins, j, wind));
  }
  for (Index j = 0; j < columns; j += lanes) {
    const Wind at_corner = of_sum(at(speed, j - 1) + at(speed, j));
    put(face.cross, j, (at(face.mass, j - 1) + at(face.mass, j)) * upwind_value(momenta, j, at_corner));
    fetch(radial_balance, j);
    fetch(polar_balance, j);
  }
}

/// Transport in r of a row's zone-centred quantities. Returns whether density and heat are all positive.
HWY_NOINLINE inline bool transport_zones_radially(const Tables& tables, int row, double step, Gas gas,
                                                  Fluxes inner, Fluxes outer, NewGas result) {
  const Vec per_volume = all(step * tables.rows[row].inverse_volume);
  const double* inside_of = tables[inside];
  Vec failed = zero();
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec mass = at(inner.mass, j) - at(outer.mass, j);
    const Vec rho = fused(per_volume, mass, at(gas.density, j));
    const Gain zone{mass, per_volume / rho};
    const Vec energy = carried(at(gas.heat, j), at(inner.heat, j) - at(outer.heat, j), zone);
    put(result.density, j, rho);
    put(result.heat, j, energy);
    put(result.spin, j, carried(at(gas.spin, j), at(inner.spin, j) - at(outer.spin, j), zone));
    failed = hn::Or(failed, hn::IfThenZeroElse(hn::And(rho > zero(), energy > zero()), at(inside_of, j)));
  }
  return hn::AllTrue(Tag(), failed == zero());
}

/// What crosses the middle of a row: the fluxes of mass and of v_r.
struct Midway {
  double* mass;
  double* speed;
};

/// Transport in r of a row's velocities, once its new density and that of the row inside are known.
/// `speeds` is v_r about the middle of the row, and `motion` the velocity that transports. `midway` comes
/// with what crosses the middle of the row inside, and leaves with this row's.
HWY_NOINLINE inline void transport_velocities_radially(const Tables& tables, int row, double step,
                                                       Stencil speeds, Motion motion, Fluxes inner,
                                                       Fluxes outer, const double* inner_density,
                                                       Midway midway, NewGas result) {
  const RowGeometry& geometry = tables.rows[row];
  const Weathervane of_sum(tables, step * geometry.centre.inverse_spacing / 2);
  const Vec per_volume = all(step * geometry.inverse_volume);
  const Vec volume_ratio = all(tables.rows[row > 0 ? row - 1 : 0].volume * geometry.inverse_volume);
  const Index columns = tables.columns;
  for (Index j = 0; j < columns; j += lanes) {
    const Vec mass = at(inner.mass, j) + at(outer.mass, j);
    const Vec flux = mass * upwind_value(speeds, j, of_sum(at(motion.inner, j) + at(motion.outer, j)));
    const Gain around_face{at(midway.mass, j) - mass,
                           per_volume / fused(volume_ratio, at(inner_density, j), at(result.density, j))};
    put(result.radial_speed, j, carried(at(speeds.behind, j), at(midway.speed, j) - flux, around_face));
    put(midway.mass, j, mass);
    put(midway.speed, j, flux);
  }
  for (Index j = 0; j < columns; j += lanes) {
    const Gain around_face{
        (at(inner.mass, j - 1) - at(outer.mass, j - 1)) + (at(inner.mass, j) - at(outer.mass, j)),
        per_volume / (at(result.density, j - 1) + at(result.density, j))};
    put(result.polar_momentum, j,
        carried(at(motion.polar_momentum, j), at(inner.cross, j) - at(outer.cross, j), around_face));
  }
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
