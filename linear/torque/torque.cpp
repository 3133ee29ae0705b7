#include "linear/torque/torque.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <future>
#include <numeric>
#include <thread>

#include "linear/case/physical_units.hpp"
#include "linear/disc/column.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/files.hpp"
#include "linear/io/units.hpp"
#include "linear/splines/spline.hpp"
#include "linear/torque/companion.hpp"
#include "linear/torque/torque_file.hpp"

namespace discwave {
namespace {

/// Even in ln r far from the orbit, and a few times closer within some scale heights of it.
std::vector<double> sampled_radii(const Case& setup, const Companion& companion) {
  constexpr int intervals = 600;
  const double width = 3 * companion.aspect_ratio();
  const auto place = [&](double radius) {
    return std::asinh(std::log(radius / companion.orbit_radius()) / width);
  };
  auto radii = Knots{place(setup.grid.radius[0]), place(setup.grid.radius[1]), intervals}.positions();
  for (double& radius : radii)
    radius = std::clamp(companion.orbit_radius() * std::exp(width * std::sinh(radius)), setup.grid.radius[0],
                        setup.grid.radius[1]);
  return radii;
}

OrderResult solve_order(const Torque& job, int order, const TorqueOptions& options,
                        const std::function<void(double)>& progress) {
  const auto file = options.folder.empty()
                        ? std::filesystem::path()
                        : options.folder / order_file_name(job.setup, order, options.tidal);
  if (auto kept = file.empty() ? std::nullopt : read_order(file, job)) return std::move(*kept);
  const TidalResponse response(job.setup, order, options.tidal, progress);
  OrderResult result{order, response.torques(), response.errors(), response.total_error(),
                     response.unaltered_range()};
  for (const double radius : job.radius) {
    result.torque_density.push_back(response.torque_density(radius));
    result.flux.push_back(response.flux(radius));
  }
  result.fields = response.fields(job.radius, job.latitude);
  if (!file.empty()) write_order(file, job, result);
  return result;
}

void solve_orders(Torque& job, const std::vector<int>& orders, const TorqueOptions& options,
                  const Monitor& monitor) {
  job.orders.resize(orders.size());
  std::vector<std::atomic<double>> done(orders.size());
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> stop = false;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < orders.size() && !stop; index = next++) {
        job.orders[index] = solve_order(job, orders[index], options, [&](double share) {
          done[index] = share;
          if (stop) throw Stopped("");
        });
        done[index] = 1;
      }
    } catch (const Stopped&) {
      return;
    } catch (...) {
      stop = true;
      throw;
    }
  };
  const std::size_t threads =
      options.threads > 0 ? options.threads : std::max(1U, std::thread::hardware_concurrency());
  std::vector<std::future<void>> workers;
  while (workers.size() < std::min(threads, orders.size()))
    workers.push_back(std::async(std::launch::async, work));
  try {
    for (auto& worker : workers) {
      while (worker.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
        if (monitor.should_stop())
          throw Stopped("stopped; the same command goes on from the finished orders");
        monitor.progress(fmt::format("solving {} orders", orders.size()),
                         std::accumulate(done.begin(), done.end(), 0.0) / static_cast<double>(done.size()));
      }
      worker.get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
}

void sum_orders(Torque& job, const std::vector<int>& orders) {
  const bool all = job.setup.companion.orders.empty();
  const auto weights = all ? summing_weights(orders, 6) : std::vector<double>(orders.size(), 1);
  const auto rougher = all ? summing_weights(orders, 4) : weights;
  // To the orders' own errors come that of the interpolation in m, and a bound on the orders above the last.
  const auto sum = [&](auto part, auto error_of) {
    std::array<double, 3> sums{};
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const double value = std::invoke(part, job.orders[i].torques);
      sums = {sums[0] + weights[i] * value, sums[1] + rougher[i] * value,
              sums[2] + std::abs(weights[i]) * error_of(job.orders[i])};
    }
    const double tail = all ? std::abs(std::invoke(part, job.orders.back().torques)) * orders.back() / 2 : 0;
    return std::pair(sums[0], sums[2] + std::abs(sums[0] - sums[1]) + tail);
  };
  for (const auto part : {&Torques::inner, &Torques::outer, &Torques::corotation})
    std::tie(job.torques.*part, job.errors.*part) =
        sum(part, [&](const OrderResult& order) { return order.errors.*part; });
  job.total_error = sum(&Torques::total, [](const OrderResult& order) { return order.total_error; }).second;

  job.torque_density = job.flux = std::vector<double>(job.radius.size());
  for (std::size_t i = 0; i < orders.size(); ++i) {
    for (std::size_t point = 0; point < job.radius.size(); ++point) {
      job.torque_density[point] += weights[i] * job.orders[i].torque_density[point];
      job.flux[point] += weights[i] * job.orders[i].flux[point];
    }
  }
}

void add_units(Torque& job, const Companion& companion) {
  constexpr double solar_mass = 1.988410e33;  // in grams
  const Case& setup = job.setup;
  const Equilibrium disc(setup);
  const auto surface_density = [&](double radius) {
    return disc.midplane_density(radius) * disc.aspect_ratio(radius) * radius *
           Columns(setup).at(radius).moments().surface_density;
  };
  const double mass = setup.companion.mass_ratio;
  const double orbit = companion.orbit_radius();
  job.unit = std::pow(mass / companion.aspect_ratio() * orbit * orbit * companion.pattern_speed(), 2) *
             surface_density(std::clamp(orbit, setup.grid.radius[0], setup.grid.radius[1]));
  const auto units = physical_units(setup.disc);
  if (!units || job.torques.total() == 0) return;
  // The orbit has the angular momentum J = q √(a/(1 + q)), so a/ȧ = J/2J̇.
  const double density_unit = setup.companion.surface_density * std::pow(units->au * astronomical_unit, 2) /
                              (setup.disc.star_mass * solar_mass * surface_density(1));
  job.migration_years = units->years * mass * std::sqrt(orbit / (1 + mass)) /
                        (2 * density_unit * std::abs(job.torques.total()));
}

}  // namespace

std::vector<double> summing_weights(const std::vector<int>& orders, std::size_t points) {
  points = std::min(points, orders.size());
  std::vector<double> weights(orders.size());
  for (int m = orders.front(); m <= orders.back(); ++m) {
    const auto above = static_cast<std::size_t>(std::ranges::upper_bound(orders, m) - orders.begin());
    const std::size_t first = std::min(std::max(above, points / 2) - points / 2, orders.size() - points);
    for (std::size_t i = first; i < first + points; ++i) {
      double weight = 1;
      for (std::size_t j = first; j < first + points; ++j)
        weight *= j == i ? 1 : std::log(1.0 * m / orders[j]) / std::log(1.0 * orders[i] / orders[j]);
      weights[i] += weight;
    }
  }
  return weights;
}

Torque find_torque(const Case& setup, const TorqueOptions& options, const Monitor& monitor) {
  constexpr int latitudes = 24;
  constexpr double notable_error = 0.05;
  constexpr double worst_error = 0.3;
  const Companion companion(setup);
  require_valid(options.tidal);
  if (!options.folder.empty()) require_writable_folder(options.folder);
  Torque job{.setup = setup,
             .radius = sampled_radii(setup, companion),
             .latitude = Knots{0, setup.grid.scale_heights * setup.disc.aspect_ratio, latitudes}.positions(),
             .warnings = check_equilibrium(setup)};
  job.warnings.insert(job.warnings.end(), companion.warnings().begin(), companion.warnings().end());
  for (const std::string& warning : job.warnings) monitor.warn(warning);

  solve_orders(job, companion.orders(), options, monitor);
  sum_orders(job, companion.orders());
  add_units(job, companion);
  const double share = job.total_error / std::max(std::abs(job.torques.inner), std::abs(job.torques.outer));
  const std::string doubt = fmt::format(
      "is uncertain by {:.2g}% of its larger side; cooling, a little scheme.drag or more resolution would "
      "help",
      100 * share);
  if (share > worst_error) throw NumericalError(setup.source + ": the torque has not converged: it " + doubt);
  if (share > notable_error) monitor.warn(job.warnings.emplace_back("the torque " + doubt));
  return job;
}

}  // namespace discwave
