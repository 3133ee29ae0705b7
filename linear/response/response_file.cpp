#include "linear/response/response.hpp"

namespace discwave {

void write_response(const std::filesystem::path& path, const Response& response) {
  const auto radii = sample_radii(response.setup());
  const double amplitude = response.amplitude();
  std::string added;
  for (const AddedAbsorption& absorption : response.added_absorption())
    added += absorption.description + '\n';

  Hdf5Writer file(path);
  write_header(file, "response", response.setup());
  file.real_attribute("/", "amplitude", amplitude);
  file.real_attribute("/", "resonant_mach", std::abs(amplitude) * response.resonant_mach_per_amplitude());
  file.real_attribute("/", "error_estimate", response.error_estimate());
  file.real_attribute("/", "unaltered_inner_radius", response.unaltered_range()[0]);
  file.real_attribute("/", "unaltered_outer_radius", response.unaltered_range()[1]);
  file.text_attribute("/", "added_absorption", added.empty() ? "None.\n" : added);
  write_profiles(file, response.profiles(radii, amplitude));
  file.profile("/profiles/flux_error", response.flux_error(radii), "/profiles/radius",
               "estimated error of the flux, relative to its peak; it holds between the unaltered radii");
  write_wave_fields(file, response.fields(radii, sample_angles(response.setup()), amplitude));
  file.commit();
}

}  // namespace discwave
