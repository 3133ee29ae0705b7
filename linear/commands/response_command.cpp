#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "linear/case/grid_room.hpp"
#include "linear/case/output_guard.hpp"
#include "linear/commands/command.hpp"
#include "linear/commands/units_json.hpp"
#include "linear/disc/absorption.hpp"
#include "linear/response/response.hpp"

namespace discwave {
namespace {

/// What to say if the outer damping layer reflects enough of the wave to matter.
std::string echo_note(const Response& response) {
  const Case& setup = response.setup();
  const double layer = undamped_range(setup)[1];
  if (layer >= response.unaltered_range()[1]) return {};
  const double arriving = response.flux({layer}, 1)[0] / response.peak_flux_per_amplitude_squared();
  if (arriving < 0.1) return {};
  return fmt::format(
      "{:.0f}% of the peak flux enters the outer damping layer. Its echo is part of this solution and "
      "changes the "
      "flux launched; --open-beyond gives a disc without it.\n",
      100 * arriving);
}

Outcome respond(const Arguments& arguments, const Monitor& monitor) {
  const Case setup = arguments.setup(monitor);
  ResponseOptions options;
  options.resolution = arguments.number("--resolution").value_or(options.resolution);
  options.wavelengths = arguments.number("--wavelengths").value_or(options.wavelengths);
  options.open_beyond = arguments.number("--open-beyond").value_or(options.open_beyond);
  const auto path = arguments.output(setup, "-response.h5");
  const OutputGuard guard({path, "response", &setup, arguments.has("--force")});
  require_room(setup, response_footprint, path, monitor);
  const Response response(setup, monitor, options);
  write_response(path, response);

  const double amplitude = response.amplitude();
  const double mach = std::abs(amplitude) * response.resonant_mach_per_amplitude();
  const auto range = response.unaltered_range();
  Json json = {{"error_estimate", response.error_estimate()},
               {"amplitude", amplitude},
               {"resonant_mach", mach},
               {"resonant_mach_error", response.resonant_mach_error()},
               {"peak_flux_per_amplitude_squared", response.peak_flux_per_amplitude_squared()},
               {"unaltered_range", range},
               {"added_absorption", Json::array()},
               {"unknowns", response.unknowns()},
               {"physical_units", units_json(setup.disc)},
               {"output", path.string()}};
  std::string text =
      units_sentence(setup.disc) +
      fmt::format(
          "A₀ = {:.5g} and M_r = {:.5g}; their ratio is good to {:.1e}.\n"
          "The flux peaks at {:.5g} A₀², and is good to {:.1e} of that ({} unknowns).\n"
          "The case is solved as it stands for {:.3g}{} < r < {:.3g}{}.\n",
          amplitude, mach, response.resonant_mach_error(), response.peak_flux_per_amplitude_squared(),
          response.error_estimate(), response.unknowns(), range[0], in_au(setup.disc, range[0]), range[1],
          in_au(setup.disc, range[1]));
  for (const AddedAbsorption& added : response.added_absorption()) {
    json["added_absorption"].push_back({{"radius", added.radius}, {"description", added.description}});
    text += added.description + '\n';
  }
  text += echo_note(response);
  return {text + fmt::format("Wrote {}\n", path.string()), json_text(json)};
}

}  // namespace

Command response_command() {
  return {
      .name = "response",
      .summary = "Global linear response of the whole wedge, with an error estimate",
      .example = "discwave response polytropic -o response.h5",
      .options = {case_option(),
                  set_option(),
                  output_option("FILE.h5", "where to write the response"),
                  {.name = "--resolution",
                   .help = "multiplies the number of elements in each direction: 0.5 to 3 (default 1)",
                   .placeholder = "FACTOR"},
                  {.name = "--wavelengths",
                   .help =
                       "how far the outward wave is followed before it is absorbed: 4 to 100 (default 24)",
                   .placeholder = "N"},
                  {.name = "--open-beyond",
                   .help = "absorb the waves beyond this radius, without reflection",
                   .placeholder = "R"},
                  force_option()},
      .run = respond};
}

}  // namespace discwave
