// The paper's figures and table, and the runs that each needs.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compare/report/figure.hpp"
#include "compare/reproduce/statements.hpp"

namespace discwave {

/// What --only can name.
struct Item {
  std::string name;  ///< "fig1" to "fig21", "table1", "fractions" or "beyond"
  std::string heading;
  std::vector<Pick> picks;  ///< the runs that it shows
  /// Its picture, if it has one. Throws MissingRun.
  std::function<Figure(PaperRuns&, const std::vector<Pick>&)> draw;
};

/// The items named, in the paper's order; with no names, all of the paper's. "paper" stands for those too,
/// and "figure-7" or "7" for "fig7". Throws InputError for an unknown name.
[[nodiscard]] std::vector<Item> choose_items(const std::vector<std::string>& names);

/// The statements that go with `items`.
[[nodiscard]] std::vector<Statement> statements_of(const std::vector<Item>& items);

/// The runs that the items and their statements need, each once, on at most `max_zones` radial zones.
[[nodiscard]] std::vector<Member> members_for(const std::vector<Item>& items, std::optional<int> max_zones,
                                              const std::vector<std::string>& overrides = {});

}  // namespace discwave
