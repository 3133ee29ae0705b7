// From the values that were given to a whole, consistent case.
#pragma once

#include "linear/case/case.hpp"

namespace discwave {

/// Fills in what follows from the other values: the table's rows, β or τ, the keys that `setup.derived` lists
/// as "auto", and N_θ if it is 0. Then checks the keys against each other. Throws InputError.
void resolve(Case& setup);

/// The paper's N_θ = (0.1/ε)(θ_max − θ_min)/(Δr_(i+1)/Δr_i − 1), to the nearest odd number.
[[nodiscard]] double papers_polar_zones(const GridSettings& grid);

}  // namespace discwave
