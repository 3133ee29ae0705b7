#pragma once

#include "compare/report/figure.hpp"
#include "linear/disc/disc_fields.hpp"

namespace discwave {

/// ρ, T, Ω, κ² and N² on the upper half of the wedge, with the unstable regions outlined, and their growth
/// rate.
[[nodiscard]] Figure disc_figure(const Case& setup, const DiscFields& fields);

}  // namespace discwave
