#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <random>

#include "nonlinear/run/disc_model.hpp"
#include "nonlinear/scheme/backlog.hpp"
#include "nonlinear/scheme/instruction_set.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;

namespace {

constexpr double period = 6.283185307179586;

struct Evolved {
  GasState gas;
  Solver::Totals before;
  Solver::Totals after;
};

Evolved evolve(const Case& setup, double amplitude, int periods, int threads = 1) {
  Solver solver(disc_model(setup, amplitude), {.threads = threads});
  set_up_disc(solver, setup);
  const auto before = solver.totals();
  solver.run_to(periods * period, periods * beats_per_period);
  return {solver.state(), before, solver.totals()};
}

bool same_bits(const GasState& a, const GasState& b) {
  return a.density == b.density && a.energy == b.energy && a.velocity_r == b.velocity_r &&
         a.velocity_theta == b.velocity_theta && a.velocity_phi == b.velocity_phi;
}

double greatest(const Field& field) {
  double most = 0;
  for (const double value : field.values()) most = std::max(most, std::abs(value));
  return most;
}

/// A disc that a forcing of 1e-3 drives into shocks within a period, and whose rows take three lengths of
/// step.
Case violent(std::vector<std::string> overrides) {
  overrides.insert(overrides.begin(), {"grid.zones=[101,45]", "grid.radius=[0.3,3]", "disc.inner_radius=0.2",
                                       "forcing.ramp_periods=0", "forcing.amplitude=1e-3"});
  return load_case("polytropic", overrides);
}

}  // namespace

TEST_CASE("an unforced disc stays exactly at rest for 50 periods") {
  const std::string name = GENERATE("isothermal", "polytropic");
  const std::string option = GENERATE("scheme.subcycling=true", "scheme.subcycling=false",
                                      "atmosphere.ambient=0", "grid.polar_spacing=fitted");
  const Evolved disc = evolve(load_case(name, {"grid.zones=[40,15]", "forcing.kind=none", option}), 0, 50);
  CHECK(greatest(disc.gas.velocity_r) == 0);
  CHECK(greatest(disc.gas.velocity_theta) == 0);
}

TEST_CASE("the balancing gravity is the point mass, to second order") {
  // Without gravity, gas at rest is accelerated by the opposite of it.
  const auto error = [](int zones) {
    const Case setup =
        load_case("isothermal", {"grid.zones=[" + std::to_string(zones) + "," + std::to_string(zones) + "]",
                                 "grid.radius=[1,2]", "grid.scale_heights=3", "boundary.damping_width=[0,0]",
                                 "atmosphere.ambient=0", "atmosphere.sponge=0"});
    Solver held(disc_model(setup, 0));
    set_up_disc(held, setup);
    const GasState rest = held.state();
    const Grid grid = Grid::of(setup);
    Solver loose(disc_model(setup, 0));
    loose.fill([&](double radius, double latitude) {
      const int row = std::min(static_cast<int>(std::log2(radius) * zones), zones - 1);
      const int column = std::clamp(static_cast<int>((0.3 - latitude) / grid.angle_step()), 0, zones - 1);
      return Primitive{rest.density(row, column), rest.energy(row, column) * 2 / 3, 0, 0,
                       rest.velocity_phi(row, column)};
    });
    loose.run_to(1e-6);
    const GasState gas = loose.state();
    return std::hypot(gas.velocity_r(zones / 2, zones / 4) / 1e-6 - std::pow(grid.radius(zones / 2), -2),
                      gas.velocity_theta(zones / 2, zones / 4) / 1e-6);
  };
  CHECK_THAT(std::log2(error(64) / error(128)), WithinAbs(2, 0.2));
}

TEST_CASE("mass and angular momentum are conserved to round-off through shocks and bands") {
  const std::string option =
      GENERATE("scheme.subcycling=false", "forcing.kind=corrugation", "scheme.viscosity=tensor",
               "grid.zones=[101,44]", "grid.polar_spacing=fitted");
  const Evolved disc = evolve(violent({option}), 1e-3, 3);
  REQUIRE(greatest(disc.gas.velocity_r) > 1e-3);
  CHECK_THAT(disc.after.mass, WithinRel(disc.before.mass, 1e-14));
  CHECK_THAT(disc.after.angular_momentum, WithinRel(disc.before.angular_momentum, 1e-14));
}

TEST_CASE("an even forcing keeps the full wedge symmetric, and the mirror gives the same bits") {
  const std::string zones =
      GENERATE("grid.zones=[64,31]", "grid.zones=[64,32]", "grid.zones=[32,3]", "grid.zones=[32,4]");
  const std::string option =
      GENERATE("forcing.kind=radial", "forcing.kind=breathing", "scheme.viscosity=tensor");
  const std::string spacing = GENERATE("grid.polar_spacing=even", "grid.polar_spacing=fitted");
  const GasState full = evolve(violent({zones, option, spacing, "grid.mirror=false"}), 1e-3, 1).gas;
  const GasState half = evolve(violent({zones, option, spacing, "grid.mirror=true"}), 1e-3, 1).gas;
  CHECK(greatest(full.velocity_theta) > 0);
  CHECK(same_bits(full, half));
}

TEST_CASE("fitted zones allow the disc at rest as long a step as even ones") {
  std::mt19937 random(3);
  const auto between = [&](double low, double high) {
    return std::to_string(std::uniform_real_distribution(low, high)(random));
  };
  for (int trial = 0; trial < 12; ++trial) {
    const std::array models{"polytropic", "isothermal", "layered"};
    std::vector<std::string> overrides{
        "grid.zones=[33,400]", "grid.radius=[0.8,2.5]", "disc.aspect_ratio=" + between(0.03, 0.1),
        "disc.flaring_index=" + between(0, 0.3), "disc.gamma=" + between(1.2, 1.7)};
    const auto rates = [&](const std::string& spacing) {
      overrides.push_back("grid.polar_spacing=" + spacing);
      const Case setup = load_case(models.at(trial % 3), overrides);
      Solver solver(disc_model(setup, 0));
      set_up_disc(solver, setup);
      return solver.clock().rate_squared;
    };
    const auto even = rates("even");
    const auto fitted = rates("fitted");
    // The rule is sampled in radius and in height, and the corona's temperature sets in within a few samples.
    for (std::size_t row = 0; row < even.size(); ++row) REQUIRE(std::sqrt(fitted[row] / even[row]) < 1.05);
  }
}

TEST_CASE("rows that are put off until they are needed come out the same to the bit") {
  const int threads = GENERATE(1, 3);
  const Case setup = violent({"grid.polar_spacing=fitted"});
  const Model model = disc_model(setup, 1e-3);
  const Tables tables(model);
  const RowRange all{0, model.grid.rows};
  Solver solver(model);
  set_up_disc(solver, setup);
  solver.run_to(period, beats_per_period);

  const auto one_beat = [&](bool put_off) {
    RowArray state({0, all.end + 1}, quantity_count, tables.columns);
    RowArray balance({0, all.end + 1}, 2, tables.columns);
    RowArray band_flux({0, StepPlan::deepest}, crossing_count, tables.columns);
    for (int quantity = 0; quantity < quantity_count; ++quantity)
      solver.slab().scatter([&] { return solver.raw_state(quantity); }, state, quantity);
    for (int row = 0; row < all.end; ++row) {
      tables.walls.reflect_even(state(row, density));
      tables.walls.reflect_even(state(row, spin));
    }
    Workspace workspace(tables.columns);
    for (int row = 0; row < all.end; ++row)
      find_balance(tables, state, row, directions_of(balance, row), workspace);
    std::vector<double> rates = solver.clock().rate_squared;
    StepPlan plan(all.end, model.scheme);
    Backlog backlog(threads, tables.columns);
    int rows_put_off = 0;
    for (plan.begin_beat(period / beats_per_period); !plan.beat_is_over(); plan.finish_step()) {
      plan.choose(rates);
      const Step step{&tables,         &state,       &balance, plan.active(), plan.length(),
                      plan.previous(), plan.depth(), 1,        &band_flux,    rates};
      if (put_off) {
        backlog.sweep(step, plan, {0, step.active}, plan.due_next() + 1,
                      [&](const auto& work) { rows_put_off += work() ? 1 : 0; });
      } else {
        copy_halos(step, {0, step.active}, workspace);
        sweep(step, {0, step.active}, workspace);
      }
    }
    CHECK((rows_put_off > 0) == put_off);
    return std::pair{solver.slab().gather(state, radial_speed), rates};
  };
  CHECK(one_beat(true) == one_beat(false));
}

TEST_CASE("the state is the same to the bit on any number of threads") {
  const std::string option = GENERATE("scheme.subcycling=true", "scheme.subcycling=false");
  const Case setup = violent({option, "grid.zones=[151,61]", "forcing.kind=corrugation"});
  const GasState one = evolve(setup, 1e-3, 1).gas;
  for (const int threads : {2, 3, 7}) CHECK(same_bits(one, evolve(setup, 1e-3, 1, threads).gas));
}

TEST_CASE("a thread that steps a narrow band ahead of the others changes no bit") {
  const Case setup = load_case("isothermal", {"grid.zones=[200,61]", "forcing.ramp_periods=0"});
  const auto evolved = [&](int threads) {
    Solver solver(disc_model(setup, 1e-3), {.threads = threads});
    set_up_disc(solver, setup);
    solver.run_to(3, 60);
    return std::pair{solver.state(), solver.clock()};
  };
  const auto [gas, clock] = evolved(1);
  for (const int threads : {2, 3}) {
    const auto [shared_gas, shared_clock] = evolved(threads);
    CHECK(same_bits(gas, shared_gas));
    CHECK(clock.row_steps == shared_clock.row_steps);
    CHECK(clock.courant_sum == shared_clock.courant_sum);
    CHECK(clock.rate_squared == shared_clock.rate_squared);
  }
}

TEST_CASE("rows that the first thread does afterwards count towards its share") {
  const RowShares shares(2);
  const RowRange due{0, 100};
  CHECK(shares.of(0, 2, due, 20).end == 40);
  CHECK(shares.of(1, 2, due, 20).begin == 40);
  CHECK(shares.of(1, 2, due, 20).end == 100);
  CHECK(shares.of(0, 2, due, 35).end == 36);  // It must own those rows, and the next.
  CHECK(RowShares::leave_time_for(20, 2, due));
  CHECK_FALSE(RowShares::leave_time_for(50, 2, due));
  CHECK_FALSE(RowShares::leave_time_for(20, 8, due));
}

TEST_CASE("every instruction set keeps a disc at rest, and moves a forced one alike") {
  const auto names = instruction_sets();
  const Case setup = violent({"grid.zones=[48,37]", "scheme.linear_viscosity=0.1"});
  const GasState best = evolve(setup, 1e-4, 1).gas;
  for (const auto& name : names) {
    use_instruction_set(name);
    CHECK(greatest(evolve(setup, 0, 1).gas.velocity_r) == 0);
    Field difference = evolve(setup, 1e-4, 1).gas.velocity_r;
    std::ranges::transform(difference.values(), best.velocity_r.values(), difference.values().begin(),
                           std::minus());
    CHECK(greatest(difference) <
          1e-8 * greatest(best.velocity_r));  // Round-off in gravity is 1e-12 of this forcing.
  }
  use_instruction_set(names.front());
}

TEST_CASE("noise does not grow at the edges of bands") {
  // Sound between reflecting walls, with nothing to damp it, on a grid that spans five bands.
  const Grid grid{96, 6, 1, 24, 0.1};
  Solver solver(
      {.grid = grid,
       .scheme = {
           .q_visc = 0, .interpolation = Interpolation::van_leer, .courant = 0.5, .subcycling = true}});
  std::mt19937 random(1);
  solver.fill([&](double, double) { return Primitive{1, 0.6, 1e-9 * std::normal_distribution()(random)}; });
  const auto energy = [&] {
    const GasState gas = solver.state();
    double sum = 0;
    for (int row = 0; row < grid.rows; ++row) {
      for (int j = 0; j < grid.polar_zones; ++j)
        sum += grid.volume(row) * std::pow(gas.density(row, j) - 1, 2);
    }
    return sum;
  };
  solver.run_to(50, 200);
  const double early = energy();
  solver.run_to(1000, 3800);
  REQUIRE(solver.clock().steps > 50'000);
  CHECK(energy() < 2 * early);  // It wanders by a third, as the modes beat.
}

TEST_CASE("every row's steps fill the beat, and none is longer than it allows") {
  std::mt19937 random(2);
  for (const bool subcycling : {false, true}) {
    constexpr int rows = 200;
    StepPlan plan(rows, {.courant = 0.5, .subcycling = subcycling});
    std::vector<double> reached(rows);
    std::vector<double> rates(rows);
    for (plan.begin_beat(1); !plan.beat_is_over(); plan.finish_step()) {
      for (int row = 0; row < rows; ++row)
        rates[row] = 2000 * std::exp(-0.05 * row + std::uniform_real_distribution()(random));
      plan.choose(rates);
      bool sound = std::ranges::is_sorted(plan.length());
      for (int row = 0; row < plan.active(); ++row) {
        sound = sound && std::abs(reached[row] - plan.elapsed()) < 1e-14 &&
                plan.length()[row] * std::sqrt(rates[row]) <= 0.5;
        reached[row] += plan.length()[row];
      }
      REQUIRE(sound);
    }
    CHECK_THAT(std::ranges::min(reached), WithinAbs(1, 1e-14));
    CHECK_THAT(std::ranges::max(reached), WithinAbs(1, 1e-14));
  }
}

TEST_CASE("slabs cover the rows at about equal cost") {
  std::vector<double> cost(100, 1);
  std::fill_n(cost.begin(), 20, 4);
  const auto slabs = split_rows(cost, 4, 5);
  int next = 0;
  for (const RowRange slab : slabs) {
    CHECK(slab.begin == next);
    CHECK(std::accumulate(cost.begin() + slab.begin, cost.begin() + slab.end, 0.0) == 40);
    next = slab.end;
  }
  CHECK(next == 100);
  for (const RowRange slab : split_rows(cost, 20, 5)) CHECK(slab.size() == 5);
}

TEST_CASE("slabs come to share the work in proportion to their ranks' speeds, by steps between neighbours") {
  std::vector<double> cost(400, 1);
  std::fill_n(cost.begin(), 100, 3);
  const std::array speeds{1.0, 3.0, 2.0};
  std::vector<RowRange> slabs{{0, 380}, {380, 390}, {390, 400}};
  for (int round = 0; round < 20; ++round) {
    std::vector<double> seconds;
    for (std::size_t rank = 0; rank < slabs.size(); ++rank)
      seconds.push_back(std::accumulate(&cost[slabs[rank].begin], cost.data() + slabs[rank].end, 0.0) /
                        speeds[rank]);
    const auto before = std::exchange(slabs, rebalanced(slabs, cost, seconds, 4));
    for (std::size_t rank = 0; rank < slabs.size(); ++rank)
      REQUIRE(std::min(slabs[rank].end, before[rank].end) - std::max(slabs[rank].begin, before[rank].begin) >=
              4);
  }
  // Of the cost of 600 they take 100, 300 and 200; the slowest may be 2% late.
  CHECK_THAT(slabs[0].end, WithinAbs(100.0 / 3, 3));
  CHECK_THAT(slabs[1].end, WithinAbs(200, 8));
  CHECK(slabs[2] == RowRange{slabs[1].end, 400});
}

TEST_CASE("stalled threads are given up, and taken back once the cores are free") {
  ThreadGovernor governor(4);
  governor.record(1, 0.9);
  CHECK(governor.threads() == 4);
  governor.record(1, 0.1);
  governor.record(1, 0.1);
  CHECK(governor.threads() == 1);
  for (int window = 0; window < 40; ++window) governor.record(1, 0.9);
  CHECK(governor.threads() == 4);
}

TEST_CASE("a sample of the short steps stands for all of them") {
  ThreadGovernor governor(2);
  int timed = 0;
  double zones = 0;
  double estimate = 0;
  for (unsigned step = 0; step < 64 * 130; ++step) {
    const int size = 1000 << std::countr_zero(step | 64U);  // as the bands fall due
    const int weight = governor.timing_weight(size);
    timed += weight > 0 ? 1 : 0;
    zones += size;
    estimate += weight * size;
  }
  CHECK(timed < 64 * 13);
  CHECK_THAT(estimate, WithinRel(zones, 0.01));
  CHECK(governor.timing_weight(1'000'000) == 1);
}

TEST_CASE("threads come to share the rows in proportion to their speeds") {
  const std::array speeds{3.0, 1.5, 1.5};
  const RowRange due{10, 610};
  RowShares shares(4);
  for (int step = 0; step < 300; ++step) {
    for (int thread = 0; thread < 3; ++thread)
      shares.book(thread, shares.of(thread, 3, due).size() / speeds[thread]);
    shares.adjust(3);
  }
  int next = due.begin;
  for (int thread = 0; thread < 3; ++thread) {
    const RowRange rows = shares.of(thread, 3, due);
    CHECK(rows.begin == next);
    CHECK_THAT(rows.size(), WithinRel(100 * speeds[thread], 0.02));  // a few nudges
    next = rows.end;
  }
  CHECK(next == due.end);
  CHECK(shares.of(3, 3, due).size() == 0);
}
