// Our value for each kind of statement in the scorecard.
#pragma once

#include <optional>

#include "compare/reproduce/statements.hpp"

namespace discwave {

/// The statement's measure of linear theory for `setup`. Throws InputError for an unknown measure.
[[nodiscard]] double measure_theory(const Statement& statement, const Case& setup);

/// The statement's measure of a run; none if the run does not show it, such as a radius that is not reached.
/// Throws InputError for an unknown measure.
[[nodiscard]] std::optional<double> measure_run(const Statement& statement, const PaperRun& run,
                                                PaperRuns& runs);

}  // namespace discwave
