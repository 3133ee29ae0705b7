// The names of modes: fe, fo, p1e, p1o, r1e, r1o, g1e, ...
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "linear/io/limits.hpp"

namespace discwave {

enum class Family { f, p, r, g };

/// The symmetry of u_R and p' about the mid-plane.
enum class Parity { even, odd };

/// The highest order that is solved for.
inline constexpr int max_mode_order = limits::mode_order;

struct ModeName {
  Family family = Family::f;
  int order = 0;  ///< 0 for f modes, from 1 for the others
  Parity parity = Parity::even;

  bool operator==(const ModeName&) const = default;
};

/// Reads a name such as "p1e". Throws InputError that shows how names are made.
[[nodiscard]] ModeName parse_mode_name(std::string_view text);

[[nodiscard]] std::string to_string(const ModeName& name);
[[nodiscard]] std::string to_string(Family family);

/// fe, fo, and the p, r and g modes of both parities up to `order`.
[[nodiscard]] std::vector<ModeName> mode_names(int order);

/// The number j of half-turns by which the phases shot from the mid-plane and the wall differ: 0 for f, n for
/// g_n, −n for p_n. Below ω = Ω the branches fo, p1e, p1o, p2e, ... continue as r1o, r1e, r2o, r2e, ....
[[nodiscard]] int phase_index(const ModeName& name);

/// The name that the branch j has at ω/Ω = `frequency`. At ω = Ω that is its name below.
[[nodiscard]] ModeName branch_name(int index, Parity parity, double frequency);

}  // namespace discwave
