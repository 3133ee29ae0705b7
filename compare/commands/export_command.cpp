#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "compare/import/initial_state.hpp"
#include "compare/import/output.hpp"
#include "linear/commands/command.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

Outcome export_state(const Arguments& arguments, const Monitor& monitor) {
  Case setup = arguments.setup();
  const auto output = arguments.output(setup, "-initial.h5");
  require_export_path(output);
  protect_runs(output, arguments.has("--force"));
  for (const auto& warning : check_runnable(setup)) monitor.warn(warning);
  if (setup.forcing.mach && setup.forcing.kind != ForcingKind::none) {
    setup = with_amplitude(setup, find_amplitude(setup, arguments.threads(), monitor));
  }
  write_initial_state(output, initial_state(setup));

  const double amplitude = stated_amplitude(setup);
  return {.text = fmt::format("Wrote the disc at rest on {}×{} zones to {}\nDrive it with A₀ = {}\n",
                              setup.grid.radial_zones, setup.grid.polar_zones, output.string(), amplitude),
          .json = json_text({{"output", output.string()},
                             {"zones", {setup.grid.radial_zones, setup.grid.polar_zones}},
                             {"amplitude", amplitude}})};
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Write a case's initial state and source terms for another code",
          .example = "discwave export drag-isothermal-radial -o initial.h5",
          .options = {case_option(), set_option(),
                      output_option("FILE", "HDF5 (.h5, .hdf5) or text (.txt, .dat, .csv)"), threads_option(),
                      force_option()},
          .run = export_state};
}

}  // namespace discwave
