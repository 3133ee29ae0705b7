// Each statement of the paper beside our value.
#pragma once

#include <optional>
#include <string>

#include "compare/reproduce/statements.hpp"

namespace discwave {

struct Score {
  enum class Verdict { agrees, differs, not_measured };

  Statement statement;
  Verdict verdict = Verdict::not_measured;
  std::optional<double> value;
  std::string grid;                   ///< of the run that was measured; empty for linear theory
  bool stand_in = false;              ///< that is not the run of which the paper speaks, but a coarser one
  std::string obstacle;               ///< why it was not measured
  std::optional<double> missed_mach;  ///< the M_r that the run reached, if `PaperRun::misses_mach`
  /// For a radius of Table 1: how far half the zones move it, and how far a corona ten times denser or
  /// thinner moves it on those zones.
  std::optional<double> resolution_error;
  std::optional<double> corona_error;
  bool unsettled = false;  ///< the run's flux was still changing during its average

  /// Why it was not measured, or else what theory says of a difference on the paper's grid.
  [[nodiscard]] std::string remark() const;
  /// What makes the run a doubtful one, such as "at M_r = 0.15, not settled"; empty if nothing does.
  [[nodiscard]] std::string doubts() const;
};

[[nodiscard]] Score score(const Statement& statement, PaperRuns& runs);

/// "agrees", "differs" or "not measured".
[[nodiscard]] std::string to_string(Score::Verdict verdict);

}  // namespace discwave
