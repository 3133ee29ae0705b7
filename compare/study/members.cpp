#include "compare/study/members.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include <fmt/format.h>

#include "linear/case/keys.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

void check_sweeps(const std::vector<Block>& blocks, const std::string& source) {
  double runs = 0;  // an integer could overflow
  for (const auto& block : blocks) {
    double combinations = 1;
    std::set<std::string> swept;
    for (const auto& sweep : block.sweeps) {
      const auto key = full_key_name(sweep.key, source);
      if (sweep.values.empty())
        throw InputError(fmt::format("{}: the sweep of {} has no values", source, key));
      if (!swept.insert(key).second) throw InputError(fmt::format("{}: {} is swept twice", source, key));
      combinations *= static_cast<double>(sweep.values.size());
    }
    runs += combinations;
  }
  if (runs > most_runs_in_a_study) {
    throw InputError(fmt::format("{}: the sweeps make {:.6g} runs, and a study may have at most {}", source,
                                 runs, most_runs_in_a_study));
  }
}

std::vector<std::vector<std::string>> combinations(const Block& block) {
  std::vector<std::vector<std::string>> all{block.settings};
  for (const auto& sweep : block.sweeps) {
    std::vector<std::vector<std::string>> longer;
    for (const auto& settings : all) {
      for (const auto& value : sweep.values) longer.emplace_back(settings).push_back(sweep.key + "=" + value);
    }
    all = std::move(longer);
  }
  return all;
}

Case make_or_explain(const CaseMaker& make_case, const std::vector<std::string>& settings,
                     const std::string& source) {
  try {
    return make_case(settings);
  } catch (const InputError& error) {
    // A study's settings reach the case as overrides, but nobody typed them after --set.
    std::string_view cause = error.what();
    if (constexpr std::string_view option = "--set "; cause.starts_with(option))
      cause.remove_prefix(option.size());
    const auto place = cause.starts_with(source + ":") ? "" : source + ": ";
    const auto run = settings.empty() ? "" : fmt::format(" (in the run {})", joined(settings, ", "));
    throw InputError(fmt::format("{}{}{}", place, cause, run));
  }
}

/// What the members of a ladder have in common.
std::string physical_problem(const Case& setup, const std::vector<std::string>& ignored) {
  std::string text;
  for (const auto& value : case_values(setup)) {
    const bool physical =
        value.key.starts_with("disc.") || value.key.starts_with("forcing.") || value.key == "scheme.drag";
    if (physical && std::ranges::count(ignored, value.key) == 0) text += value.key + value.written() + '\n';
  }
  return text;
}

void sort_into_ladders(std::vector<Member>& members, const LadderRules& rules) {
  std::map<std::string, std::size_t> numbers;
  std::vector<std::vector<Member*>> ladders;
  for (auto& member : members) {
    member.ladder = numbers.try_emplace(physical_problem(member.setup, rules.same_amplitude), ladders.size())
                        .first->second;
    ladders.resize(numbers.size());
    ladders[member.ladder].push_back(&member);
  }
  const auto unfitness = [&](const Member* member) {
    const GridSettings& grid = member->setup.grid;
    return std::tuple(std::max(0.0, rules.calibration_zones - grid.radial_zones), grid.radial_zones,
                      grid.polar_zones);
  };
  for (const auto& ladder : ladders) {
    const Case& chosen = std::ranges::min(ladder, {}, unfitness)->setup;
    if (ladder.size() == 1 || !chosen.forcing.mach || chosen.forcing.kind == ForcingKind::none) continue;
    for (Member* member : ladder) member->calibration = chosen;
  }
}

}  // namespace

std::vector<Member> make_members(const std::vector<Block>& blocks, const CaseMaker& make_case,
                                 const LadderRules& rules, const std::string& source) {
  check_sweeps(blocks, source);
  std::vector<Member> members;
  std::set<std::string> seen;
  for (const auto& block : blocks) {
    for (const auto& settings : combinations(block)) {
      Case setup = make_or_explain(make_case, settings, source);
      if (!seen.insert(canonical_text(setup)).second) continue;
      auto label = settings.empty() ? setup.name : joined(settings, ", ");
      members.push_back({.label = std::move(label), .setup = std::move(setup)});
    }
  }
  sort_into_ladders(members, rules);
  return members;
}

}  // namespace discwave
