#include "compare/reproduce/paper_runs.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "nonlinear/run/result_file.hpp"

namespace discwave {

std::vector<std::size_t> picked(const std::vector<Member>& members, const Pick& pick) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < members.size(); ++place) {
    const Case& setup = members[place].setup;
    if (setup.name != pick.study || (pick.mach && setup.forcing.mach != pick.mach)) continue;
    if (pick.optical_depth && std::abs(setup.disc.optical_depth / *pick.optical_depth - 1) > 1e-6) continue;
    if (!pick.zones || setup.grid.radial_zones <= *pick.zones) places.push_back(place);
  }
  if (!pick.zones || places.empty()) return places;
  return {std::ranges::max(places, {}, [&](std::size_t place) {
    const Case& setup = members[place].setup;
    return std::pair(setup.grid.radial_zones, setup.scheme.q_visc == pick.q_visc);
  })};
}

bool PaperRun::misses_mach() const {
  const double wanted = asked.forcing.mach.value_or(0);
  return wanted > 0 && std::abs(result.summary.resonant_mach / wanted - 1) > 0.1;
}

double PaperRun::total_flux() const { return launched_flux(result.setup) * amplitude() * amplitude(); }

std::string PaperRun::grid() const {
  return fmt::format("{}×{}", asked.grid.radial_zones, asked.grid.polar_zones);
}

RunResult PaperRun::whole() const { return read_result(file); }

PaperRuns::PaperRuns(const std::vector<StudyRun>& runs) {
  for (const auto& run : runs) {
    if (!run.finished()) continue;
    members_.push_back(run.member);
    runs_.push_back({run.member.setup, run.result, read_result(run.result, ResultPart::profiles_only)});
  }
}

std::vector<const PaperRun*> PaperRuns::all(const Pick& pick) const {
  std::vector<const PaperRun*> found;
  for (const std::size_t place : picked(members_, pick)) found.push_back(&runs_[place]);
  if (found.empty()) {
    const auto strength = pick.mach ? fmt::format(" at M_r = {}", *pick.mach) : "";
    throw MissingRun(fmt::format("it needs a run of {}{}, which is not there", pick.study, strength));
  }
  return found;
}

const Wave& PaperRuns::wave(const PaperRun& run) {
  // The runs of a study differ in nothing else that bears on the wave.
  const Case& setup = run.asked;
  const auto key = fmt::format("{} {} {}", setup.name, setup.disc.beta, setup.disc.inner_radius);
  return waves_.try_emplace(key, setup).first->second;
}

Profiles PaperRuns::theory(const PaperRun& run) {
  return wave(run).profiles(run.result.profiles.radius, run.amplitude());
}

std::optional<double> PaperRuns::flux_ratio(const PaperRun& run) {
  const Case& setup = run.result.setup;
  const auto track = follow_mode(setup, principal_shares(setup).front(), run.amplitude());
  const auto shock = predicted_shock(wave(run), track, run.amplitude());
  const Forecast outward{.amplitude = run.amplitude(),
                         .total_flux = run.total_flux(),
                         .wave = wave(run),
                         .shock = shock,
                         .modes = {{track, flux_window(setup, track, shock)}}};
  return discwave::flux_ratio(run.result.profiles, outward);
}

}  // namespace discwave
