#include "linear/wkb/rays.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "linear/disc/disc.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/modes/integrator.hpp"

namespace discwave {

Ray acoustic_ray(const Case& setup, double radius, double height) {
  constexpr double tolerance = 1e-10;
  constexpr std::size_t most_points = 20000;
  const auto disc = disc_of(setup);  // without the corona, which would turn the rays back
  const auto log_sound = [&](double x, double z) {
    return std::log(disc->along(x, std::abs(z / x)).temperature) / 2;
  };
  const auto inside = [&](double x, double z) {
    const double r = std::hypot(x, z);
    return r >= setup.grid.radius[0] && r <= setup.grid.radius[1] &&
           std::abs(std::atan2(z, x)) <= setup.grid.scale_heights * setup.disc.aspect_ratio;
  };

  // The state is R, z and the angle of the ray above the horizontal.
  Integrator integrator(3, [&](double, std::span<const double> y, std::span<double> rate) {
    const double offset = 1e-5 * setup.disc.aspect_ratio * y[0];
    rate[0] = std::cos(y[2]);
    rate[1] = std::sin(y[2]);
    const double across_x = -offset * rate[1];
    const double across_z = offset * rate[0];
    rate[2] = (log_sound(y[0] - across_x, y[1] - across_z) - log_sound(y[0] + across_x, y[1] + across_z)) /
              (2 * offset);
  });
  integrator.start(0, std::array{radius, height, 0.0}, tolerance);

  Ray ray;
  while (inside(radius, height) && ray.radius.size() < most_points) {
    ray.radius.push_back(radius);
    ray.height.push_back(height);
    const double next = integrator.position() + setup.disc.aspect_ratio * radius / 20;
    while (integrator.step_towards(next)) continue;
    radius = integrator.state()[0];
    height = integrator.state()[1];
  }
  return ray;
}

std::vector<Ray> acoustic_rays(const Case& setup, int count) {
  const double resonance = resonance_radius(setup);
  const double top =
      std::min(disc_of(setup)->aspect_ratio(resonance), setup.grid.scale_heights * setup.disc.aspect_ratio) *
      resonance;
  std::vector<Ray> rays;
  for (int i = 1; i <= count; ++i) rays.push_back(acoustic_ray(setup, resonance, top * i / (count + 1)));
  return rays;
}

}  // namespace discwave
