#include "nonlinear/run/saved_state.hpp"

#include <array>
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

void write_clock(Hdf5Writer& file, const std::string& group, const Attempt& attempt) {
  Simulation& simulation = *attempt.simulation;
  const Solver::Clock& clock = simulation.solver().clock();
  const Grid& grid = simulation.solver().slab().grid;
  const std::array<double, saved::number_count> numbers{static_cast<double>(attempt.number),
                                                        simulation.amplitude(),
                                                        static_cast<double>(simulation.progress().beat),
                                                        simulation.progress().cpu_seconds,
                                                        clock.time,
                                                        static_cast<double>(clock.steps),
                                                        static_cast<double>(clock.row_steps),
                                                        clock.courant_sum};
  const std::string radius = group + "/radius";
  file.axis(group + "/number", counting(numbers.size()), "index into numbers");
  file.profile(
      group + "/numbers", numbers, group + "/number",
      "attempt, amplitude, beat, CPU seconds, time, steps, row steps, integral of the greatest rate");
  if (clock.within_beat > 0) file.real_attribute("/", "within_beat", clock.within_beat);
  file.axis(radius, grid.radii(), "spherical radius of the zone centres");
  file.axis(group + "/theta", std::span<const double>(grid.angles()).first(grid.columns()),
            "polar angle of the computed zone centres");
  file.profile(group + "/previous_step", clock.previous_step, radius, "length of each row's last step");
  file.profile(group + "/rate_squared", clock.rate_squared, radius,
               "square of the Courant number over the longest step");
}

}  // namespace

void write_state(Hdf5Writer* file, const std::string& group, const Attempt& attempt) {
  const Ranks& ranks = attempt.simulation->ranks();
  ranks.on_root([&] { write_clock(*file, group, attempt); });
  for (int quantity = 0; quantity < quantity_count; ++quantity) {
    const Field field = attempt.simulation->solver().raw_state(quantity);
    ranks.on_root([&] {
      file->field(group + saved_name(quantity), field, group + "/radius", group + "/theta",
                  quantities.at(quantity).description);
    });
  }
}

std::string saved_name(int quantity) { return quantities.at(quantity).name; }

std::vector<double> counting(std::size_t size) {
  std::vector<double> values(size);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

}  // namespace discwave
