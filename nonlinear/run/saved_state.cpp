#include "nonlinear/run/saved_state.hpp"

#include <numeric>

namespace discwave {
namespace {

struct Stored {
  const char* name;
  const char* description;
};

constexpr std::array<Stored, quantity_count> quantities{{
    {"/density", "density"},
    {"/heat", "internal energy per unit mass"},
    {"/spin", "angular momentum per unit mass"},
    {"/radial_speed", "v_r on the zone's inner face, half a step earlier"},
    {"/polar_momentum", "r v_theta on the zone's first theta-face, half a step earlier"},
}};

}  // namespace

SavedState::SavedState(const Attempt& attempt)
    : clock(attempt.simulation->solver().clock()), grid(attempt.simulation->solver().slab().grid) {
  Simulation& simulation = *attempt.simulation;
  numbers = {static_cast<double>(attempt.number),
             simulation.amplitude(),
             static_cast<double>(simulation.progress().beat),
             simulation.progress().cpu_seconds,
             clock.time,
             static_cast<double>(clock.steps),
             static_cast<double>(clock.row_steps),
             clock.courant_sum};
  for (int quantity = 0; quantity < quantity_count; ++quantity)
    fields.at(quantity) = simulation.solver().raw_state(quantity);
}

void SavedState::write(Hdf5Writer& file, const std::string& group) const {
  const std::string radius = group + "/radius";
  const std::string theta = group + "/theta";
  file.axis(group + "/number", counting(numbers.size()), "index into numbers");
  file.profile(
      group + "/numbers", numbers, group + "/number",
      "attempt, amplitude, beat, CPU seconds, time, steps, row steps, integral of the greatest rate");
  if (clock.within_beat > 0) file.real_attribute("/", "within_beat", clock.within_beat);
  file.axis(radius, grid.radii(), "spherical radius of the zone centres");
  file.axis(theta, std::span<const double>(grid.angles()).first(grid.columns()),
            "polar angle of the computed zone centres");
  file.profile(group + "/previous_step", clock.previous_step, radius, "length of each row's last step");
  file.profile(group + "/rate_squared", clock.rate_squared, radius,
               "square of the Courant number over the longest step");
  for (int quantity = 0; quantity < quantity_count; ++quantity)
    file.field(group + saved_name(quantity), fields.at(quantity), radius, theta,
               quantities.at(quantity).description);
}

std::string saved_name(int quantity) { return quantities.at(quantity).name; }

std::vector<double> counting(std::size_t size) {
  std::vector<double> values(size);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

}  // namespace discwave
