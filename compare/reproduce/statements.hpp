// What the paper states in numbers, from data/reference/scorecard.toml.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "compare/reproduce/paper_runs.hpp"

namespace discwave {

/// How closely the paper's words bind it. One of the three tolerances is in use.
struct Wording {
  std::string name;
  std::string meaning;
  double absolute = 0;
  double relative = 0;
  double factor = 1;
};

struct Statement {
  std::string id;
  std::string item;   ///< the figure or table that it goes with
  std::string where;  ///< in the paper
  std::string says;
  std::string measure;
  std::string mode;
  std::array<double, 2> radii{};
  /// The run that is measured; of several, the spread of their values. One without `zones` names a case for
  /// linear theory, and no run.
  std::vector<Pick> picks;
  std::array<double, 2> paper{};     ///< the paper's range; a single number stands twice
  std::array<double, 2> accepted{};  ///< that range, widened as the wording allows
  std::string wording;
  std::string finding;
};

struct Statements {
  std::vector<Wording> wordings;
  std::vector<Statement> all;
};

/// Throws InputError for a missing or unknown key, and for an unknown wording.
[[nodiscard]] Statements parse_statements(std::string_view toml, const std::string& source);

[[nodiscard]] Statements paper_statements();

}  // namespace discwave
