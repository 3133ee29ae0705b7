#include "compare/reproduce/items.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "compare/reproduce/figures.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

/// A pick for each M_r: of every grid, or of the one with `zones`.
std::vector<Pick> at_mach(const std::string& study, const std::vector<double>& machs,
                          std::optional<int> zones = {}) {
  std::vector<Pick> picks;
  picks.reserve(machs.size());
  for (const double mach : machs) picks.push_back({.study = study, .mach = mach, .zones = zones});
  return picks;
}

/// The decades that the caption gives for the energy and for the dissipation.
auto maps(int energy, int dissipation) {
  return [=](PaperRuns& runs, const std::vector<Pick>& picks) {
    return energy_maps(runs, picks, energy, dissipation);
  };
}

std::vector<Item> all_items() {
  const std::vector four{0.001, 0.01, 0.03, 0.1};
  const std::vector three{0.001, 0.01, 0.1};
  const std::vector extremes{0.001, 0.1};
  std::vector<Pick> depths;
  for (const double depth : {5, 10, 30, 100}) {
    depths.push_back({.study = "optical-depth", .zones = 500, .optical_depth = depth});
  }
  std::vector<Item> items;
  const auto figure = [&](const char* subject, std::vector<Pick> picks, decltype(Item::draw) draw) {
    const std::size_t number = items.size() + 1;
    items.push_back({fmt::format("fig{}", number), fmt::format("Figure {}. {}", number, subject),
                     std::move(picks), std::move(draw)});
  };
  figure("Isothermal fe, H/r = 0.1: flux and Mach number", at_mach("isothermal-fe", four),
         flux_and_mach_profiles);
  figure("Isothermal fe: steepening", at_mach("isothermal-fe", {0.01, 0.03, 0.1}, 1000), midplane_waveforms);
  figure("Isothermal fe: energy and dissipation", at_mach("isothermal-fe", extremes, 1000), maps(3, 3));
  figure("Isothermal fe, H/r = 0.05", at_mach("isothermal-fe-thin", three), flux_and_mach_profiles);
  figure("Isothermal fe, H/r = 0.2", at_mach("isothermal-fe-thick", {0.01, 0.1}), flux_and_mach_profiles);
  figure("Isothermal p1e: flux", at_mach("isothermal-p1e", three), flux_profiles);
  figure("Isothermal p1e: energy and dissipation", at_mach("isothermal-p1e", extremes, 500), maps(4, 6));
  figure("Isothermal fo and r1o: flux", at_mach("isothermal-fo", three), flux_profiles);
  figure("Isothermal fo and r1o: energy and dissipation", at_mach("isothermal-fo", extremes, 500),
         maps(5, 6));
  figure("Polytropic fe, H/r = 0.1: flux", at_mach("polytropic-fe", four), flux_profiles);
  figure("Polytropic fe: energy and dissipation", at_mach("polytropic-fe", extremes, 1000), maps(4, 4));
  figure("Polytropic fe: the peak of wave energy", at_mach("polytropic-fe", four, 1156), energy_peak_tracks);
  figure("Polytropic fe: the wave along that peak", at_mach("polytropic-fe", {0.001, 0.01, 0.03}, 1156),
         peak_waveforms);
  figure("Polytropic fe, H/r = 0.05", at_mach("polytropic-fe-thin", four), flux_profiles);
  figure("Polytropic fe, H/r = 0.2", at_mach("polytropic-fe-thick", {0.01, 0.03, 0.1}), flux_profiles);
  figure("Polytropic p1e: flux", at_mach("polytropic-p1e", three), flux_profiles);
  figure("Polytropic p1e: energy and dissipation", at_mach("polytropic-p1e", extremes, 1000), maps(3, 4));
  figure("Polytropic fo and r1o: flux and Mach number", at_mach("polytropic-fo", three),
         flux_and_mach_profiles);
  figure("Polytropic fo and r1o: energy and dissipation", at_mach("polytropic-fo", extremes, 1000),
         maps(4, 4));
  figure("Discs of intermediate optical depth", depths, optical_depth_maps);
  figure("Channelling, not refraction", at_mach("polytropic-fe", {0.001}, 1000), channelling);
  items.push_back({.name = "table1", .heading = "Table 1. Where the polytropic fe wave dissipates"});
  items.push_back({.name = "fractions", .heading = "Appendix B. The share of each mode"});
  items.push_back({"beyond",
                   "Past the paper: the weak polytropic wave at twice its finest resolution",
                   {{.study = "beyond-the-paper"}},
                   beyond_the_paper});
  return items;
}

/// "Figure-07" and "7" become "fig7".
std::string plain_name(const std::string& typed) {
  std::string name = lower_case(typed);
  std::erase_if(name,
                [](char letter) { return letter == '-' || letter == '_' || letter == '.' || letter == ' '; });
  const std::size_t digits = name.find_first_of("0123456789");
  if (digits == std::string::npos) return name;
  const std::string word = name.substr(0, digits);
  const std::string number = name.substr(name[digits] == '0' ? digits + 1 : digits);
  return (word.empty() || word == "figure" ? "fig" : word) + number;
}

}  // namespace

std::vector<Item> choose_items(const std::vector<std::string>& names) {
  auto items = all_items();
  std::set<std::string> wanted;
  for (const auto& typed : names) {
    const auto name = plain_name(typed);
    if (name != "paper" && std::ranges::count(items, name, &Item::name) == 0) {
      throw InputError(
          fmt::format("--only: there is no {}; the choices are fig1 to fig21, table1, fractions, paper "
                      "(all of those) and beyond",
                      excerpt(typed)));
    }
    wanted.insert(name);
  }
  const bool paper = wanted.empty() || wanted.contains("paper");
  std::erase_if(items, [&](const Item& item) {
    return !wanted.contains(item.name) && (!paper || item.name == "beyond");
  });
  return items;
}

std::vector<Statement> statements_of(const std::vector<Item>& items) {
  auto statements = paper_statements().all;
  std::erase_if(statements, [&](const Statement& statement) {
    return std::ranges::count(items, statement.item, &Item::name) == 0;
  });
  return statements;
}

std::vector<Member> members_for(const std::vector<Item>& items, std::optional<int> max_zones,
                                const std::vector<std::string>& overrides) {
  std::map<std::string, std::vector<Pick>> by_study;
  for (const auto& item : items) {
    for (const auto& pick : item.picks) by_study[pick.study].push_back(pick);
  }
  for (const auto& statement : statements_of(items)) {
    for (const auto& pick : statement.picks) {
      if (pick.zones) by_study[pick.study].push_back(pick);
    }
  }
  std::vector<Member> members;
  for (const auto& [name, picks] : by_study) {
    const Study whole = built_in_study(name, overrides);
    const Study study = max_zones ? with_max_zones(whole, *max_zones) : whole;
    std::set<std::size_t> places;
    for (const auto& pick : picks) {
      for (const std::size_t place : picked(study.members, pick)) places.insert(place);
    }
    for (const std::size_t place : places) {
      Member& member = members.emplace_back(study.members[place]);
      member.label = name + ": " + member.label;
    }
  }
  return members;
}

}  // namespace discwave
