#include "compare/study/study.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "compare/study/members.hpp"

namespace discwave {
namespace {

/// `setup` on `zones` radial zones, whose shape is kept as nearly as an odd N_θ allows.
Case coarsened(const Case& setup, int zones) {
  constexpr int fewest_polar_zones = 9;
  const double scaled = static_cast<double>(setup.grid.polar_zones) * zones / setup.grid.radial_zones;
  const int odd = 2 * static_cast<int>(scaled / 2) + 1;
  const int polar = std::min(std::max(odd, fewest_polar_zones), setup.grid.polar_zones);
  return with_zones(setup, zones, polar);
}

}  // namespace

Study sweep_study(const Case& base, const std::vector<Sweep>& sweeps) {
  const auto make_case = [&](const std::vector<std::string>& overrides) {
    return overrides.empty() ? base : with_overrides(base, overrides);
  };
  return {base.name, base.name, make_members({{.sweeps = sweeps}}, make_case, {}, base.source)};
}

Study with_max_zones(const Study& study, int zones) {
  std::map<std::size_t, int> coarsest;
  for (const auto& member : study.members) {
    int& least = coarsest.try_emplace(member.ladder, member.setup.grid.radial_zones).first->second;
    least = std::min(least, member.setup.grid.radial_zones);
  }
  std::map<std::size_t, Case> shared;  // the calibration of each reduced ladder
  Study capped{study.name, study.title, {}};
  for (Member member : study.members) {
    if (member.setup.grid.radial_zones > std::max(zones, coarsest[member.ladder])) continue;
    if (member.setup.grid.radial_zones > zones) {
      member.label += fmt::format(" (reduced to {} zones)", zones);
      member.setup = coarsened(member.setup, zones);
      if (member.calibration)
        member.calibration = shared.try_emplace(member.ladder, member.setup).first->second;
    }
    capped.members.push_back(std::move(member));
  }
  return capped;
}

}  // namespace discwave
