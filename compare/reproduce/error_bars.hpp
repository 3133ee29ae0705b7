// The error bars of Table 1. Each of its runs is made three times more, at the same A₀ and on half the zones:
// in its own corona, and in one ten times denser and thinner.
#pragma once

#include <vector>

#include "compare/reproduce/reproduction.hpp"

namespace discwave {

/// Those further runs; none unless `items` hold the table. `members` are the runs of the items.
[[nodiscard]] std::vector<Member> error_bar_members(const std::vector<Item>& items,
                                                    const std::vector<Member>& members);

/// Fills in each error of the table's scores for which `controls` has the runs.
void add_error_bars(std::vector<Score>& scores, const std::vector<StudyRun>& controls);

}  // namespace discwave
