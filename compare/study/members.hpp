// From sweeps to the members of a study. Used by study.cpp and study_file.cpp only.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compare/study/study.hpp"

namespace discwave {

/// Runs that share some settings ("section.key=VALUE"), and take every combination of some sweeps.
struct Block {
  std::vector<std::string> settings;
  std::vector<Sweep> sweeps;
};

using CaseMaker = std::function<Case(const std::vector<std::string>& overrides)>;

struct LadderRules {
  std::vector<std::string> same_amplitude;  ///< keys in which the members of a ladder may differ besides
  /// A₀ is found on the coarsest member with at least this many radial zones, or else on the finest.
  double calibration_zones = 0;
};

/// The distinct runs of all the blocks, sorted into ladders. Throws InputError that begins with `source`.
[[nodiscard]] std::vector<Member> make_members(const std::vector<Block>& blocks, const CaseMaker& make_case,
                                               const LadderRules& rules, const std::string& source);

}  // namespace discwave
