#include "compare/reproduce/error_bars.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/measures/measures.hpp"
#include "nonlinear/run/result_file.hpp"

namespace discwave {
namespace {

std::string control_label(const Statement& statement, double corona_factor) {
  return fmt::format("{}: half the zones, corona × {}", statement.id, corona_factor);
}

}  // namespace

std::vector<Member> error_bar_members(const std::vector<Item>& items, const std::vector<Member>& members) {
  std::vector<Member> controls;
  for (const Statement& statement : statements_of(items)) {
    if (statement.item != "table1") continue;
    for (const std::size_t place : picked(members, statement.picks.front())) {
      const Case& fine = members[place].setup;
      const Case coarse = with_zones(fine, fine.grid.radial_zones / 2, (fine.grid.polar_zones / 2) | 1);
      for (const double factor : {1.0, 10.0, 0.1}) {
        Member& control = controls.emplace_back(members[place]);
        control.label = control_label(statement, factor);
        control.setup = with_overrides(
            coarse, {fmt::format("atmosphere.corona={}", std::min(factor * fine.atmosphere.corona, 1.0))});
      }
    }
  }
  return controls;
}

void add_error_bars(std::vector<Score>& scores, const std::vector<StudyRun>& controls) {
  for (Score& score : scores) {
    const auto radius = [&](double factor) -> std::optional<double> {
      const auto run = std::ranges::find(controls, control_label(score.statement, factor),
                                         [](const StudyRun& control) { return control.member.label; });
      if (run == controls.end() || !run->finished()) return std::nullopt;
      return dissipation_radius(read_result(run->result, ResultPart::profiles_only));
    };
    const auto coarse = radius(1);
    if (!score.value || !coarse) continue;
    score.resolution_error = std::abs(*score.value - *coarse);
    const auto denser = radius(10);
    const auto thinner = radius(0.1);
    if (denser && thinner)
      score.corona_error = std::max(std::abs(*denser - *coarse), std::abs(*thinner - *coarse));
  }
}

}  // namespace discwave
