// Uses the libraries as another project would: one answer from linear theory, and one small simulation.
#include <cmath>
#include <cstdio>

#include "linear/case/case.hpp"
#include "linear/resonance/fractions.hpp"
#include "nonlinear/run/run.hpp"

int main() {
  // In a tall isothermal disc the f mode carries √(γ (2 − γ)) of the flux.
  const auto disc = discwave::load_case("isothermal", {"disc.gamma=1.4", "grid.scale_heights=15"});
  const double share = discwave::principal_shares(disc).front().fraction;
  std::printf("the f mode carries %.6f of the flux\n", share);

  const auto coarse =
      discwave::load_case("polytropic", {"grid.zones=48", "forcing.amplitude=1e-5", "forcing.ramp_periods=1",
                                         "time.settle_periods=2", "time.average_periods=1"});
  const auto run = discwave::simulate(coarse, 1);
  std::printf("the run changed the mass by %.1e\n", run.summary.mass_drift);

  return std::abs(share - std::sqrt(1.4 * 0.6)) < 1e-6 && std::abs(run.summary.mass_drift) < 1e-12 ? 0 : 1;
}
