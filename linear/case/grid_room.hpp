// Whether fields on a case's zones fit in memory and on the disk, asked before any computing.
#pragma once

#include <filesystem>

#include "linear/case/case.hpp"
#include "linear/io/monitor.hpp"

namespace discwave {

/// Bytes for each zone.
struct Footprint {
  double memory;
  double disk;
};

/// The waveform is three complex fields and two real ones; a WKB wave also stores each of two modes apart.
inline constexpr Footprint response_footprint{64, 64};
inline constexpr Footprint wave_footprint{64, 64 + 2 * 48};

/// Throws InputError that names grid.zones. Warns of a file so large that it is seldom meant.
void require_room(const Case& setup, Footprint footprint, const std::filesystem::path& output,
                  const Monitor& monitor = {});

}  // namespace discwave
