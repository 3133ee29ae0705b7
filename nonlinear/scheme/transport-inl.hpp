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

/// The mass that enters a volume on one side and leaves it on the other.
struct Throughput {
  Vec in;
  Vec out;
  Vec per_mass;  ///< the step, over the volume's new mass
};

/// The new value of a quantity per unit mass. This is the conservative update less `value` times that of the
/// mass, so gas at rest keeps its values to the bit.
HWY_INLINE Vec carried(Vec value, Vec entering, Vec leaving, const Throughput& mass) {
  return fused(mass.per_mass, mass.in * (entering - value) - mass.out * (leaving - value), value);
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

/// The mass flux through a line of faces, and the values that it carries.
struct Fluxes {
  double* mass;
  double* heat;
  double* spin;
  double* cross;  ///< of the velocity component that lies along the faces
};

/// Transport of one row in θ. `inner_flux`, `inner_density` and `inner_momentum` are of the row inside, which
/// shares the volumes around v_r; `between` receives r v_θ at zone centres.
HWY_NOINLINE inline void transport_polar(const Tables& tables, int row, double step, Gas gas,
                                         const double* inner_flux, const double* inner_density,
                                         const double* inner_momentum, Fluxes faces, double* between,
                                         NewGas moved) {
  const RowGeometry& geometry = tables.rows[row];
  const double courant = step / (geometry.centre.radius * geometry.centre.radius * tables.angle_step);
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
    put(faces.mass, j, upwind_value(along(gas.density), j, wind) * (momentum * (area * at(sine, j))));
    put(faces.heat, j, upwind_value(along(gas.heat), j, wind));
    put(faces.spin, j, upwind_value(along(gas.spin), j, wind));
  }
  for (Index j = 0; j <= columns; j += lanes) {
    const Vec momentum = at(gas.polar_momentum, j);
    put(faces.cross, j, upwind_value(along(gas.radial_speed), j, of_sum(momentum + at(inner_momentum, j))));
    put(between, j,
        upwind_value(along(gas.polar_momentum + 1), j, of_sum(momentum + at(gas.polar_momentum, j + 1))));
  }
  for (Index j = 0; j < columns; j += lanes) {
    const Vec in = at(faces.mass, j);
    const Vec out = at(faces.mass, j + 1);
    const Vec per_volume = time * at(inverse_band_of, j);
    const Vec rho = fused(per_volume, in - out, at(gas.density, j));
    const Throughput zone{in, out, per_volume / rho};
    const Throughput around_face{in + at(inner_flux, j), out + at(inner_flux, j + 1),
                                 per_volume / (rho + at(inner_density, j))};
    put(moved.density, j, rho);
    put(moved.heat, j, carried(at(gas.heat, j), at(faces.heat, j), at(faces.heat, j + 1), zone));
    put(moved.spin, j, carried(at(gas.spin, j), at(faces.spin, j), at(faces.spin, j + 1), zone));
    put(moved.radial_speed, j,
        carried(at(gas.radial_speed, j), at(faces.cross, j), at(faces.cross, j + 1), around_face));
  }
  for (Index j = 0; j < columns; j += lanes) {
    const Vec flux = at(faces.mass, j);
    const Vec mass = at(moved.density, j - 1) * at(band_of, j - 1) + at(moved.density, j) * at(band_of, j);
    const Throughput around_face{at(faces.mass, j - 1) + flux, flux + at(faces.mass, j + 1), time / mass};
    put(moved.polar_momentum, j,
        carried(at(gas.polar_momentum, j), at(between, j - 1), at(between, j), around_face));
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
HWY_NOINLINE inline void find_radial_fluxes(const Tables& tables, int row, double step,
                                            const Neighbours& rows, const double* speed, Fluxes face) {
  const RadialPoint& point = tables.rows[row].face;
  const Weathervane on_face(tables, step / point.spacing);
  const Weathervane of_sum(tables, step / point.spacing / 2);
  const Vec area = all(point.radius * point.radius);
  const Stencil densities = rows.of(&Gas::density);
  const Stencil heats = rows.of(&Gas::heat);
  const Stencil spins = rows.of(&Gas::spin);
  const Stencil momenta = rows.of(&Gas::polar_momentum);
  const Index columns = tables.columns;
  for (Index j = 0; j < columns; j += lanes) {
    const Wind wind = on_face(at(speed, j));
    put(face.mass, j, upwind_value(densities, j, wind) * (area * at(speed, j)));
    put(face.heat, j, upwind_value(heats, j, wind));
  }
  for (Index j = 0; j < columns; j += lanes) {
    put(face.spin, j, upwind_value(spins, j, on_face(at(speed, j))));
    put(face.cross, j, upwind_value(momenta, j, of_sum(at(speed, j - 1) + at(speed, j))));
  }
}

/// Transport in r of a row's zone-centred quantities. Returns whether density and heat are all positive.
HWY_NOINLINE inline bool transport_zones_radially(const Tables& tables, int row, double step, Gas gas,
                                                  Fluxes inner, Fluxes outer, NewGas result) {
  const Vec per_volume = all(step / tables.rows[row].volume);
  const double* inside_of = tables[inside];
  Vec failed = zero();
  for (Index j = 0, end = tables.columns; j < end; j += lanes) {
    const Vec in = at(inner.mass, j);
    const Vec out = at(outer.mass, j);
    const Vec rho = fused(per_volume, in - out, at(gas.density, j));
    const Throughput zone{in, out, per_volume / rho};
    const Vec energy = carried(at(gas.heat, j), at(inner.heat, j), at(outer.heat, j), zone);
    put(result.density, j, rho);
    put(result.heat, j, energy);
    put(result.spin, j, carried(at(gas.spin, j), at(inner.spin, j), at(outer.spin, j), zone));
    failed = hn::Or(failed, hn::IfThenZeroElse(hn::And(rho > zero(), energy > zero()), at(inside_of, j)));
  }
  return greatest_lane(failed) == 0;
}

/// What crosses the middle of a row: twice the mass flux, and the v_r that it carries.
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
  const Weathervane of_sum(tables, step / geometry.centre.spacing / 2);
  const Vec per_volume = all(step / geometry.volume);
  const Vec volume_ratio = all(tables.rows[row > 0 ? row - 1 : 0].volume / geometry.volume);
  const Index columns = tables.columns;
  for (Index j = 0; j < columns; j += lanes) {
    const Vec flux = at(inner.mass, j) + at(outer.mass, j);
    const Vec speed = upwind_value(speeds, j, of_sum(at(motion.inner, j) + at(motion.outer, j)));
    const Vec mass = fused(volume_ratio, at(inner_density, j), at(result.density, j));
    const Throughput around_face{at(midway.mass, j), flux, per_volume / mass};
    put(result.radial_speed, j, carried(at(speeds.behind, j), at(midway.speed, j), speed, around_face));
    put(midway.mass, j, flux);
    put(midway.speed, j, speed);
  }
  for (Index j = 0; j < columns; j += lanes) {
    const Throughput around_face{at(inner.mass, j - 1) + at(inner.mass, j),
                                 at(outer.mass, j - 1) + at(outer.mass, j),
                                 per_volume / (at(result.density, j - 1) + at(result.density, j))};
    put(result.polar_momentum, j,
        carried(at(motion.polar_momentum, j), at(inner.cross, j), at(outer.cross, j), around_face));
  }
}

}  // namespace discwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
