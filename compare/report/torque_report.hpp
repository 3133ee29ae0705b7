#pragma once

#include "linear/torque/lindblad.hpp"
#include "linear/torque/torque.hpp"

namespace discwave {

struct TorquePart {
  std::string name;
  double value;  ///< on the disc
  double error;
};

/// The total, its two sides, and where they can be told apart its Lindblad and corotation parts.
[[nodiscard]] std::vector<TorquePart> torque_parts(const Torque& torque);

/// Which way the companion moves, and how fast if the case has physical units.
[[nodiscard]] std::string migration_sentence(const Torque& torque);

/// Writes report.html and its figures, with the wake also at z/H = `height`. Returns the page's path.
std::filesystem::path write_torque_report(const std::filesystem::path& folder, const Torque& torque,
                                          const std::vector<SpiralWave>& waves, double height,
                                          const Monitor& monitor = {});

}  // namespace discwave
