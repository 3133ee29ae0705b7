#include "linear/case/grid_room.hpp"

#include <fmt/format.h>

#include "linear/io/memory.hpp"

namespace discwave {

void require_room(const Case& setup, Footprint footprint, const std::filesystem::path& output,
                  const Monitor& monitor) {
  constexpr double large_file = 2e9;
  const double zones = static_cast<double>(setup.grid.radial_zones) * setup.grid.polar_zones;
  const std::string what = fmt::format("{}: grid.zones: {} × {} zones", setup.source, setup.grid.radial_zones,
                                       setup.grid.polar_zones);
  require_memory(footprint.memory * zones, what);
  require_disk_space(output, footprint.disk * zones, what);
  if (footprint.disk * zones < large_file) return;
  monitor.warn(fmt::format("{} will take {:.3g} GB of memory, and {:.3g} GB in {}", what,
                           footprint.memory * zones / 1e9, footprint.disk * zones / 1e9, output.string()));
}

}  // namespace discwave
