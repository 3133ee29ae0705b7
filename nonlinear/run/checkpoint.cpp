#include "nonlinear/run/checkpoint.hpp"

#include <fmt/format.h>

#include <array>
#include <numeric>
#include <optional>

#include "linear/case/result_file.hpp"
#include "nonlinear/run/disc_model.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

namespace fs = std::filesystem;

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

std::string sum_name(int index) { return fmt::format("/zone_sum_{:02}", index); }

/// The single numbers, in the order in which they travel between ranks and stand in /numbers.
enum Number : int {
  attempt_number,
  amplitude,
  beat,
  cpu_seconds,
  time,
  steps,
  row_steps,
  courant_sum,
  number_count
};

std::vector<double> counting(std::size_t size) {
  std::vector<double> values(size);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

void read_exactly(const Hdf5Reader& file, const std::string& name, std::vector<double>& values) {
  const std::size_t wanted = values.size();
  values = file.values(name);
  if (values.size() != wanted)
    throw InputError(fmt::format("{}: {} has the wrong length", file.path().string(), name));
}

void require_same_run(const Hdf5Reader& file, const Case& setup) {
  const Header header = read_header(file);
  const auto name = file.path().string();
  if (header.kind != "checkpoint") throw InputError(name + ": this is not a checkpoint");
  std::string changes;
  for (const auto& change : differences(header.setup, setup))
    changes += (changes.empty() ? "" : "; ") + change;
  if (!changes.empty())
    throw InputError(fmt::format("{}: this checkpoint is of a different case ({})", name, changes));
}

Attempt load_file(const fs::path& path, Case setup, int threads, const Ranks& ranks, const Monitor& monitor) {
  std::unique_ptr<Hdf5Reader> file;
  std::vector<double> numbers(number_count);
  Solver::Clock clock{.previous_step = std::vector<double>(setup.grid.radial_zones),
                      .rate_squared = std::vector<double>(setup.grid.radial_zones)};
  ranks.on_root([&] {
    file = std::make_unique<Hdf5Reader>(path);
    setup = as_stored_in(*file, setup);
    require_same_run(*file, setup);
    read_exactly(*file, "/numbers", numbers);
    read_exactly(*file, "/previous_step", clock.previous_step);
    read_exactly(*file, "/rate_squared", clock.rate_squared);
    if (!(numbers[beat] >= 0 && numbers[beat] <= static_cast<double>(total_beats(setup)))) {
      throw InputError(path.string() + ": its time lies outside the run");
    }
    if (file->integer_attribute("/", "solver_version") != solver_version) {
      monitor.warn(
          path.string() +
          " is from another version of the solver, so the run will not equal an unbroken one to the bit");
    }
  });
  for (auto* values : {&numbers, &clock.previous_step, &clock.rate_squared}) ranks.broadcast(*values);
  auto& [ambient, sponge, corona, corona_temperature] = setup.atmosphere;
  for (double* value : {&ambient, &sponge, &corona, &corona_temperature}) ranks.broadcast({value, 1});
  clock.time = numbers[time];
  clock.steps = static_cast<std::int64_t>(numbers[steps]);
  clock.row_steps = static_cast<std::int64_t>(numbers[row_steps]);
  clock.courant_sum = numbers[courant_sum];

  auto simulation = std::make_unique<Simulation>(setup, numbers[amplitude], threads, ranks);
  simulation->restore(
      {.beat = static_cast<std::int64_t>(numbers[beat]), .cpu_seconds = numbers[cpu_seconds]});
  simulation->solver().restore(clock,
                               [&](int quantity) { return file->field(quantities.at(quantity).name); });
  if (Averages* averages = simulation->averages()) {
    averages->restore([&](int index) { return file->field(sum_name(index)); },
                      [&] { return file->field("/row_sums"); });
  }
  return {std::move(simulation), static_cast<int>(numbers[attempt_number])};
}

}  // namespace

fs::path beside(const fs::path& output, const std::string& suffix) {
  return fs::path(output.extension() == ".h5" ? output.parent_path() / output.stem() : output) += suffix;
}

Checkpoints::Checkpoints(const fs::path& output, const Ranks& ranks)
    : newest_(beside(output, ".checkpoint.h5")),
      previous_(beside(output, ".checkpoint-previous.h5")),
      ranks_(ranks) {}

bool Checkpoints::exist() const {
  return ranks_.any(ranks_.is_root() && (fs::exists(newest_) || fs::exists(previous_)));
}

void Checkpoints::save(const Attempt& attempt) const {
  Simulation& simulation = *attempt.simulation;
  const Solver& solver = simulation.solver();
  const Solver::Clock& clock = solver.clock();
  const Grid& grid = solver.slab().grid;
  std::unique_ptr<Hdf5Writer> file;
  ranks_.on_root([&] {
    file = std::make_unique<Hdf5Writer>(newest_);
    write_header(*file, "checkpoint", simulation.setup());
    file->integer_attribute("/", "solver_version", solver_version);
    const std::array<double, number_count> numbers{static_cast<double>(attempt.number),
                                                   simulation.amplitude(),
                                                   static_cast<double>(simulation.progress().beat),
                                                   simulation.progress().cpu_seconds,
                                                   clock.time,
                                                   static_cast<double>(clock.steps),
                                                   static_cast<double>(clock.row_steps),
                                                   clock.courant_sum};
    file->axis("/number", counting(number_count), "index into numbers");
    file->profile(
        "/numbers", numbers, "/number",
        "attempt, amplitude, beat, CPU seconds, time, steps, row steps, integral of the greatest rate");
    file->axis("/radius", grid.radii(), "spherical radius of the zone centres");
    file->axis("/theta", std::span<const double>(grid.angles()).first(grid.columns()),
               "polar angle of the computed zone centres");
    file->profile("/previous_step", clock.previous_step, "/radius", "length of each row's last step");
    file->profile("/rate_squared", clock.rate_squared, "/radius",
                  "square of the Courant number over the longest step");
  });
  for (int quantity = 0; quantity < quantity_count; ++quantity) {
    const Field field = solver.raw_state(quantity);
    const Stored& stored = quantities.at(quantity);
    ranks_.on_root([&] { file->field(stored.name, field, "/radius", "/theta", stored.description); });
  }
  if (const Averages* averages = simulation.averages()) {
    for (int index = 0; index < zone_sum_count; ++index) {
      const Field field = averages->zone_sums(index);
      ranks_.on_root([&] {
        file->field(sum_name(index), field, "/radius", "/theta", "a running sum of the time averages");
      });
    }
    const Field sums = averages->row_sums();
    ranks_.on_root([&] {
      file->axis("/row_sum", counting(sums.columns()), "index into row_sums");
      file->field("/row_sums", sums, "/radius", "/row_sum", "running sums of the flux and the energy budget");
    });
  }
  ranks_.on_root([&] {
    std::error_code none_yet;
    fs::rename(newest_, previous_, none_yet);
    file->commit();
  });
}

Attempt Checkpoints::load(const Case& setup, int threads, const Monitor& monitor) const {
  std::string reasons;
  for (const fs::path& path : {newest_, previous_}) {
    if (!ranks_.any(ranks_.is_root() && fs::exists(path))) continue;
    try {
      Attempt attempt = load_file(path, setup, threads, ranks_, monitor);
      if (reasons.empty()) return attempt;
      monitor.warn(reasons + "; going on from the checkpoint before it");
      ranks_.on_root(
          [&] { fs::rename(previous_, newest_); });  // Else the next save would keep the damaged one.
      return attempt;
    } catch (const InputError& error) {
      if (reasons.empty()) reasons = error.what();
    }
  }
  throw InputError(fmt::format("cannot resume: {}. Use --force without --resume to start afresh", reasons));
}

void Checkpoints::remove() const {
  ranks_.on_root([&] {
    fs::remove(previous_);
    fs::remove(newest_);
  });
}

}  // namespace discwave
