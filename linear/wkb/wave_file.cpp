#include <cmath>

#include "linear/wkb/rays.hpp"
#include "linear/wkb/wave.hpp"

namespace discwave {

void write_wave(const std::filesystem::path& path, const Wave& wave) {
  const Case& setup = wave.setup();
  const auto radii = sample_radii(setup);
  const auto angles = sample_angles(setup);
  const double amplitude = wave.amplitude();

  Hdf5Writer file(path);
  write_header(file, "wave", setup);
  file.real_attribute("/", "amplitude", amplitude);
  file.real_attribute("/", "resonant_mach", std::abs(amplitude) * wave.resonant_mach_per_amplitude());
  const auto shock = wave.shock(amplitude);
  file.text_attribute("/", "shock_cause", shock ? to_string(shock->cause) : "none");
  if (shock) file.real_attribute("/", "shock_radius", shock->radius);

  write_profiles(file, wave.profiles(radii, amplitude));
  file.profile("/profiles/phase", wave.phase(radii), "/profiles/radius",
               "integral of k dR from the resonance, in radians, of the mode that travels here");
  write_wave_fields(file, wave.fields(radii, angles, amplitude));

  for (const LaunchedMode& mode : wave.modes()) {
    const std::string group = "/modes/" + mode.name;
    write_amplitudes(file, group, wave.fields(radii, angles, amplitude, mode.name));
    file.real_attribute(group, "flux", amplitude * amplitude * mode.flux_per_amplitude_squared);
    file.real_attribute(group, "join_radius", mode.join_radius);
    file.real_attribute(group, "end_radius", mode.end_radius);
  }

  int number = 0;
  for (const Ray& ray : acoustic_rays(setup)) {
    if (ray.radius.empty()) continue;
    const std::string group = "/rays/" + std::to_string(++number);
    file.axis(group + "/cylindrical_radius", ray.radius, "cylindrical radius R along an acoustic ray");
    file.profile(group + "/height", ray.height, group + "/cylindrical_radius",
                 "height z along an acoustic ray");
  }
  file.commit();
}

}  // namespace discwave
