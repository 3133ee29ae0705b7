// A linear wave on a grid in (r, θ): what the WKB waveform and the global response both give.
#pragma once

#include <complex>
#include <string>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/io/field.hpp"
#include "linear/io/hdf5.hpp"

namespace discwave {

/// Complex amplitudes, as Re(Q e^(−iωt)) with the forcing going as sin ωt, and their means over a period.
struct WaveFields {
  std::vector<double> radius;
  std::vector<double> theta;  ///< colatitude; the mid-plane is π/2
  ComplexField velocity_r;
  ComplexField velocity_theta;
  ComplexField pressure;  ///< p′
  Field energy;           ///< mean of ½ ρ (v_r² + v_θ²) (Bate et al. 2002, eq. 5)
  Field mach;             ///< mean of |v|/c (eq. 6)

  WaveFields() = default;
  /// Gas at rest.
  WaveFields(std::vector<double> radii, std::vector<double> angles);
};

/// The mean over a period of the speed of a particle with these two velocity amplitudes: the perimeter of
/// their ellipse over 2π.
[[nodiscard]] double mean_speed(std::complex<double> first, std::complex<double> second);

/// Where `values`, given at rising `heights` from the mid-plane up, are greatest: the top of the parabola
/// through the greatest and its neighbours.
[[nodiscard]] double peak_position(const std::vector<double>& heights, const std::vector<double>& values);

/// The centres of the case's zones: even in ln r, and even in θ across the full wedge.
[[nodiscard]] std::vector<double> sample_radii(const Case& setup);
[[nodiscard]] std::vector<double> sample_angles(const Case& setup);

/// Writes the three complex amplitudes into `group`, on the axes that `write_wave_fields` has written.
void write_amplitudes(Hdf5Writer& file, const std::string& group, const WaveFields& fields);

/// Writes /mean and /first_harmonic on the axes "/profiles/radius", which must exist, and "/theta".
void write_wave_fields(Hdf5Writer& file, const WaveFields& fields);

}  // namespace discwave
