#include "nonlinear/run/test_problems.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "nonlinear/scheme/solver.hpp"

namespace discwave {
namespace {

using std::numbers::pi;

constexpr double far_away = 1e6;

/// A box with square zones whose longer side is of unit length.
Grid box(int rows, int columns) {
  const double zone = 1.0 / std::max(rows, columns);
  return {rows, columns, far_away, far_away + rows * zone, columns * zone / (2 * far_away)};
}

/// The gas at a point of a flow along x.
struct Planar {
  double density;
  double pressure;
  double velocity;
};

double centre_of(int zone, int zones) { return (zone + 0.5) / zones; }

/// Evolves a flow along the unit interval, and returns it at the zone centres.
std::vector<Planar> evolve(const TestSettings& settings, double gamma, double time,
                           Planar (*initial)(double x)) {
  const bool radial = settings.direction == Along::radial;
  const Grid grid = radial ? box(settings.zones, 3) : box(3, settings.zones);
  Solver solver({.grid = grid, .gamma = gamma, .scheme = settings.scheme}, {.threads = settings.threads});
  solver.fill([&](double radius, double latitude) {
    const Planar gas = initial(radial ? radius - far_away : 0.5 - latitude * far_away);
    return Primitive{gas.density, gas.pressure, radial ? gas.velocity : 0, radial ? 0 : gas.velocity};
  });
  solver.run_to(time, std::max(settings.zones / 20, 1));
  const GasState gas = solver.state();
  std::vector<Planar> line;
  for (int zone = 0; zone < settings.zones; ++zone) {
    const int row = radial ? zone : 1;
    const int column = radial ? 1 : zone;
    line.push_back({gas.density(row, column), (gamma - 1) * gas.energy(row, column),
                    (radial ? gas.velocity_r : gas.velocity_theta)(row, column)});
  }
  return line;
}

/// The exact solution of Sod's tube: a rarefaction to the left, then a contact and a shock to the right.
struct SodSolution {
  static constexpr double gamma = 1.4;
  static constexpr Planar left{1, 1, 0};
  static constexpr Planar right{0.125, 0.1, 0};
  static constexpr double mu = (gamma - 1) / (gamma + 1);

  double sound = std::sqrt(gamma * left.pressure / left.density);
  double pressure = 0;
  double velocity = 0;

  SodSolution() {
    double low = right.pressure;
    double high = left.pressure;
    for (int halving = 0; halving < 60; ++halving) {
      pressure = (low + high) / 2;
      velocity =
          2 * sound / (gamma - 1) * (1 - std::pow(pressure / left.pressure, (gamma - 1) / (2 * gamma)));
      const double behind_shock = (pressure - right.pressure) *
                                  std::sqrt((1 - mu) / (right.density * (pressure + mu * right.pressure)));
      (behind_shock < velocity ? low : high) = pressure;
    }
  }

  [[nodiscard]] double shocked_density() const {
    return right.density * (pressure + mu * right.pressure) / (right.pressure + mu * pressure);
  }
  [[nodiscard]] double shock_speed() const { return velocity / (1 - right.density / shocked_density()); }
  [[nodiscard]] double tail_speed() const { return (gamma + 1) / 2 * velocity - sound; }

  /// At (x − ½)/t = `speed`.
  [[nodiscard]] double density(double speed) const {
    if (speed > shock_speed()) return right.density;
    if (speed > velocity) return shocked_density();
    const double fan = std::clamp(speed, -sound, tail_speed());
    return left.density * std::pow(1 - mu - mu * fan / sound, 2 / (gamma - 1));
  }
};

double bump(double x) { return std::exp(-std::pow((x - 0.44) / 0.04, 2)); }

}  // namespace

ShockTube sod_tube(const TestSettings& settings) {
  constexpr double time = 0.2;
  const SodSolution exact;
  const auto line = evolve(settings, SodSolution::gamma, time,
                           [](double x) { return x < 0.5 ? SodSolution::left : SodSolution::right; });
  ShockTube result{};
  int plateau = 0;
  const double margin =
      (exact.shock_speed() - exact.tail_speed()) / 4;  // The middle half is clear of both smeared ends.
  for (int zone = 0; zone < settings.zones; ++zone) {
    const double speed = (centre_of(zone, settings.zones) - 0.5) / time;
    result.density_error += std::abs(line[zone].density - exact.density(speed)) / settings.zones;
    if (speed < exact.tail_speed() + margin || speed > exact.shock_speed() - margin) continue;
    result.pressure += line[zone].pressure;
    result.velocity += line[zone].velocity;
    ++plateau;
  }
  return {result.density_error, result.pressure / plateau, result.velocity / plateau};
}

Blast sedov_blast(const TestSettings& settings) {
  constexpr double gamma = 5.0 / 3;
  constexpr double sedov_constant = 1.15167;  // R = this times (E t²/ρ)^(1/5), for γ = 5/3
  const Grid grid{settings.zones, 3, 0.04, 1.25, 0.3};
  const double hot_radius = grid.face(settings.zones / 5);
  Solver solver({.grid = grid, .gamma = gamma, .scheme = settings.scheme}, {.threads = settings.threads});
  solver.fill([&](double radius, double) { return Primitive{1, radius < hot_radius ? 1e3 : 1e-6}; });

  const auto energy_of = [&](const GasState& gas) {
    double energy = 0;
    for (int row = 0; row < grid.rows; ++row) {
      energy += 4 * pi * grid.volume(row) *
                (gas.energy(row, 1) + gas.density(row, 1) * std::pow(gas.velocity_r(row, 1), 2) / 2);
    }
    return energy;
  };
  const double energy = energy_of(solver.state());
  const double mass = solver.totals().mass;
  solver.run_to(std::pow(sedov_constant, -2.5) / std::sqrt(energy), settings.zones / 4);

  const GasState gas = solver.state();
  int front = 1;
  const auto drop = [&](int face) { return gas.density(face - 1, 1) - gas.density(face, 1); };
  for (int face = 1; face < grid.rows; ++face) front = drop(face) > drop(front) ? face : front;
  return {grid.face(front), energy_of(gas) / energy, std::abs(solver.totals().mass / mass - 1),
          static_cast<double>(solver.clock().row_steps)};
}

double advection_error(const TestSettings& settings) {
  constexpr double time = 0.12;
  const auto line = evolve(settings, 1.4, time, [](double x) {
    // Unit speed, but for a smooth fall to rest at the walls, which the bump never feels.
    const double rise = std::min({x / 0.15, (1 - x) / 0.25, 1.0});
    return Planar{1 + bump(x), 1e-6, std::pow(std::sin(pi / 2 * rise), 2)};
  });
  double error = 0;
  int counted = 0;
  for (int zone = 0; zone < settings.zones; ++zone) {
    const double x = centre_of(zone, settings.zones);
    if (x < 0.4 || x > 0.72) continue;
    error += std::abs(line[zone].density - 1 - bump(x - time));
    ++counted;
  }
  return error / counted;
}

double sound_wave_error(const TestSettings& settings) {
  constexpr double gamma = 5.0 / 3;
  constexpr double amplitude = 1e-6;
  const Grid grid = box(settings.zones, settings.zones);
  const auto shape = [](double radius, double latitude) {
    return std::cos(2 * pi * (radius - far_away)) * std::cos(pi * (0.5 - latitude * far_away));
  };
  Solver solver({.grid = grid, .gamma = gamma, .scheme = settings.scheme}, {.threads = settings.threads});
  solver.fill([&](double radius, double latitude) {
    const double change = amplitude * shape(radius, latitude);
    return Primitive{1 + change, 1 / gamma + change};
  });
  const double period = 2 / std::sqrt(5.0);  // The speed of sound is 1, and k = π √5.
  solver.run_to(1.25 * period, settings.zones);

  // The density passes through its mean just now, so all that is left of it is the error in phase.
  const GasState gas = solver.state();
  double error = 0;
  for (const double density : gas.density.values()) error += std::abs(density - 1);
  return error / (amplitude * settings.zones * settings.zones);
}

double epicycle_error(const TestSettings& settings) {
  constexpr double kick = 1e-8;
  constexpr double time = 2.5 * pi;
  const Grid grid{200, 3, 0.99, 1.01, 1.5e-4};
  const auto ring = [](double speed) {
    return [speed](double radius, double) { return Primitive{1, 1e-14, speed, 0, 1 / std::sqrt(radius)}; };
  };
  Solver solver({.grid = grid, .scheme = settings.scheme}, {.threads = settings.threads});
  solver.fill(ring(0));
  solver.hold_at_rest();
  solver.fill(ring(kick));
  solver.run_to(time, settings.zones);

  const GasState gas = solver.state();
  double error = 0;
  for (int row = grid.rows / 4; row < 3 * grid.rows / 4; ++row) {
    error = std::max(
        error, std::abs(gas.velocity_r(row, 1) / kick - std::cos(time * std::pow(grid.radius(row), -1.5))));
  }
  return error;
}

}  // namespace discwave
