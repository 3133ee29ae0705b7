#include "compare/convergence/ladder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "compare/measures/measures.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

using Settings = std::vector<std::string>;

/// The lines of `canonical_text` that begin with one of `prefixes`, or with none if `keep` is false.
Settings settings(const Case& setup, const Settings& prefixes, bool keep) {
  Settings lines;
  std::istringstream text(canonical_text(setup));
  for (std::string line; std::getline(text, line);) {
    if (std::ranges::any_of(prefixes, [&](const std::string& prefix) { return line.starts_with(prefix); }) ==
        keep)
      lines.push_back(line);
  }
  return lines;
}

Settings problem_settings(const Case& setup) {
  return settings(setup, {"disc.", "forcing.kind", "forcing.frequency", "scheme.drag"}, true);
}

Settings method_settings(const Case& setup) {
  return settings(setup, {"grid.zones", "grid.mirror", "forcing.amplitude", "forcing.mach"}, false);
}

/// Those of `own` that are not in every one of `all`.
Settings distinctive(Settings own, const std::vector<Settings>& all) {
  std::erase_if(own, [&](const std::string& line) {
    return std::ranges::all_of(
        all, [&](const Settings& other) { return std::ranges::find(other, line) != other.end(); });
  });
  return own;
}

void require_one_problem(const Rung& rung, const Rung& first) {
  constexpr double amplitude_tolerance = 0.1;  // well above the 3% to which M_r is met
  const RunResult& result = rung.result;
  require_flux_profile(result);
  if (result.setup.forcing.kind == ForcingKind::none || result.summary.amplitude == 0) {
    throw InputError(rung.file.string() + ": the disc is not forced, so there is no wave to converge");
  }
  Settings differing = distinctive(problem_settings(result.setup), {problem_settings(first.result.setup)});
  if (std::abs(result.summary.amplitude / first.result.summary.amplitude - 1) > amplitude_tolerance) {
    differing.push_back(fmt::format("A₀ = {:.4g}", result.summary.amplitude));
  }
  if (!differing.empty()) {
    throw InputError(fmt::format("{} does not solve the same problem as {}: it has {}", rung.file.string(),
                                 first.file.string(), joined(differing, ", ")));
  }
}

}  // namespace

std::string Rung::grid() const { return fmt::format("{}×{}", zones(), result.setup.grid.polar_zones); }

std::vector<double> Rung::scaled_flux() const {
  std::vector<double> flux = result.profiles.flux;
  for (double& value : flux) value /= result.summary.amplitude * result.summary.amplitude;
  return flux;
}

double Refinement::resolution(std::size_t rung) const {
  const GridSettings& grid = rungs[rung].result.setup.grid;
  const bool radial_suffices = std::ranges::adjacent_find(rungs, {}, &Rung::zones) == rungs.end();
  return radial_suffices ? grid.radial_zones : std::sqrt(1.0 * grid.radial_zones * grid.polar_zones);
}

std::vector<Refinement> refinements_of(std::vector<Rung> rungs) {
  for (const Rung& rung : rungs) require_one_problem(rung, rungs.front());
  std::vector<Refinement> refinements;
  std::vector<Settings> methods;
  for (Rung& rung : rungs) {
    Settings method = method_settings(rung.result.setup);
    const auto index = static_cast<std::size_t>(std::ranges::find(methods, method) - methods.begin());
    if (index == methods.size()) {
      methods.push_back(std::move(method));
      refinements.emplace_back();
    }
    auto& siblings = refinements[index].rungs;
    if (const auto twin = std::ranges::find(siblings, rung.grid(), &Rung::grid); twin != siblings.end()) {
      throw InputError(
          fmt::format("{} and {} have the same settings and the same {} zones. Import each result with its "
                      "own grid.zones",
                      twin->file.string(), rung.file.string(), rung.grid()));
    }
    siblings.push_back(std::move(rung));
  }

  for (std::size_t index = 0; index < refinements.size(); ++index) {
    Refinement& refinement = refinements[index];
    std::ranges::sort(refinement.rungs, {}, [](const Rung& rung) {
      return std::pair(rung.zones(), rung.result.setup.grid.polar_zones);
    });
    Settings label = distinctive(methods[index], methods);
    for (std::string& setting : label) setting.erase(0, setting.find('.') + 1);
    refinement.label = joined(label, ", ");
  }
  std::ranges::stable_sort(refinements, std::greater(),
                           [](const Refinement& refinement) { return refinement.rungs.size(); });
  return refinements;
}

bool alike_but_for_viscosity(const Case& one, const Case& other) {
  Case same_viscosity = other;
  same_viscosity.scheme.q_visc = one.scheme.q_visc;
  return method_settings(one) == method_settings(same_viscosity);
}

std::string problem_label(const Case& setup, const std::vector<Case>& others) {
  const Settings prefixes{"disc.", "forcing.", "scheme.drag"};
  std::vector<Settings> all;
  all.reserve(others.size());
  for (const Case& other : others) all.push_back(settings(other, prefixes, true));
  return joined(distinctive(settings(setup, prefixes, true), all), ", ");
}

}  // namespace discwave
