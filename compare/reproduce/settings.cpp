// The settings in which our runs differ from the paper's.
#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "compare/reproduce/reproduction.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

/// The distinct values that `setting` takes among the runs.
std::string values(const std::vector<PaperRun>& runs, double (*setting)(const Case&)) {
  std::set<double> distinct;
  for (const auto& run : runs) distinct.insert(setting(run.result.setup));
  std::vector<std::string> texts;
  texts.reserve(distinct.size());
  for (const double value : distinct) texts.push_back(fmt::format("{:.3g}", value));
  return joined(texts, ", ");
}

std::vector<PaperRun> of_study(const std::vector<PaperRun>& runs, std::string_view ending) {
  std::vector<PaperRun> some;
  std::ranges::copy_if(runs, std::back_inserter(some),
                       [&](const PaperRun& run) { return run.asked.name.ends_with(ending); });
  return some;
}

}  // namespace

std::vector<SettingDifference> setting_differences(const std::vector<PaperRun>& runs) {
  if (runs.empty()) return {};
  std::vector<SettingDifference> all{
      {"Start of the forcing", "at full strength",
       "ramped up over " + values(runs, [](const Case& setup) { return setup.forcing.ramp_periods; }) +
           " periods"},
      {"Radial walls", "reflecting; damping was found to make no difference",
       "damping layers " + values(runs, [](const Case& setup) { return setup.boundary.damping_width[0]; }) +
           " wide in ln r"},
      {"Atmosphere", "not given",
       "a corona of " + values(runs, [](const Case& setup) { return setup.atmosphere.corona; }) +
           " of the mid-plane density, in balance with the point mass"},
      {"Equilibrium", "analytic",
       "analytic, and balanced on the grid so that an unforced disc stays at rest"},
      {"Time step", "one for the whole grid",
       "longer by powers of two at larger radii, with a Courant number of " +
           values(runs, [](const Case& setup) { return setup.scheme.courant; }) + " or less"},
      {"Wedge", "both halves", "one half, mirrored, where the forcing is even"},
      {"Periods before the average", "40, and in inverse proportion to H/r",
       values(runs, [](const Case& setup) { return setup.time.settle_periods; })},
      {"A₀", "varied until M_r is reached", "found once on a coarse grid, and kept for all grids"}};
  if (const auto thick = of_study(runs, "isothermal-fe-thick"); !thick.empty()) {
    all.push_back({"Isothermal wedge at H/r = 0.2", "8 scale heights, which is past the pole",
                   values(thick, [](const Case& setup) { return setup.grid.scale_heights; }) +
                       " scale heights, on as many zones"});
  }
  if (const auto translucent = of_study(runs, "optical-depth"); !translucent.empty()) {
    all.push_back({"β of the discs with τ = 5 to 100", "not given",
                   values(translucent, [](const Case& setup) { return setup.disc.beta; }) +
                       ", from the paper's formula for τ"});
  }
  if (!of_study(runs, "p1e").empty()) {
    all.push_back({"Radii for M_r under a breathing forcing", "0.8 to 1.2, which leaves out the resonance",
                   "0.8 to 1.2 times the resonance radius"});
  }
  return all;
}

}  // namespace discwave
