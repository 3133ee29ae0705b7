#include "linear/wkb/wave_fields.hpp"

#include <algorithm>
#include <boost/math/special_functions/ellint_2.hpp>
#include <cmath>
#include <numbers>

#include "linear/disc/polar_zones.hpp"

namespace discwave {

using std::numbers::pi;

WaveFields::WaveFields(std::vector<double> radii, std::vector<double> angles)
    : radius(std::move(radii)),
      theta(std::move(angles)),
      velocity_r(radius.size(), theta.size()),
      velocity_theta(velocity_r),
      pressure(velocity_r),
      energy(radius.size(), theta.size()),
      mach(energy) {}

double mean_speed(std::complex<double> first, std::complex<double> second) {
  using DoublePrecision = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  // The squares of the semi-axes are (sum ± difference)/2.
  const double sum = std::norm(first) + std::norm(second);
  const double difference = std::min(sum, std::abs(first * first + second * second));
  if (!(sum > 0)) return sum;
  const double eccentricity = std::sqrt(2 * difference / (sum + difference));
  return 2 / pi * std::sqrt((sum + difference) / 2) * boost::math::ellint_2(eccentricity, DoublePrecision());
}

double peak_position(const std::vector<double>& heights, const std::vector<double>& values) {
  const std::size_t top = std::max_element(values.begin(), values.end()) - values.begin();
  if (top == 0 || top + 1 == values.size()) return heights[top];
  const double rise = (values[top] - values[top - 1]) / (heights[top] - heights[top - 1]);
  const double fall = (values[top] - values[top + 1]) / (heights[top + 1] - heights[top]);
  return (heights[top - 1] + heights[top] + (heights[top + 1] - heights[top - 1]) * rise / (rise + fall)) / 2;
}

std::vector<double> sample_radii(const Case& setup) {
  const auto [inner, outer] = setup.grid.radius;
  std::vector<double> radii(setup.grid.radial_zones);
  for (int i = 0; i < setup.grid.radial_zones; ++i) {
    radii[i] = inner * std::pow(outer / inner, (i + 0.5) / setup.grid.radial_zones);
  }
  return radii;
}

std::vector<double> sample_angles(const Case& setup) {
  const std::vector<double> faces = polar_faces(setup);
  std::vector<double> angles(faces.size() - 1);
  for (std::size_t j = 0; j < angles.size(); ++j) angles[j] = pi / 2 - (faces[j] + faces[j + 1]) / 2;
  return angles;
}

void write_amplitudes(Hdf5Writer& file, const std::string& group, const WaveFields& fields) {
  const auto write = [&](const std::string& name, const ComplexField& values, const std::string& quantity) {
    file.field(
        group + "/" + name, values, "/profiles/radius", "/theta",
        "complex amplitude Q of " + quantity + ", as Re(Q exp(-i omega t)) with the forcing as sin(omega t)");
  };
  write("velocity_r", fields.velocity_r, "v_r");
  write("velocity_theta", fields.velocity_theta, "v_theta");
  write("pressure", fields.pressure, "the pressure perturbation");
}

void write_wave_fields(Hdf5Writer& file, const WaveFields& fields) {
  file.axis("/theta", fields.theta, "colatitude in radians; the mid-plane is pi/2");
  file.field("/mean/energy", fields.energy, "/profiles/radius", "/theta",
             "mean kinetic energy density of the motion in r and theta");
  file.field("/mean/mach", fields.mach, "/profiles/radius", "/theta",
             "mean Mach number of the motion in r and theta");
  write_amplitudes(file, "/first_harmonic", fields);
}

}  // namespace discwave
