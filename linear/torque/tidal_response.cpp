#include "linear/torque/tidal_response.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "linear/io/errors.hpp"
#include "linear/response/plan.hpp"
#include "linear/response/sweep.hpp"
#include "linear/torque/tidal_medium.hpp"

namespace discwave {
namespace {

using namespace response;
using tidal::Complex;

constexpr int coarse_degree = 4;
constexpr int fine_degree = 6;
constexpr double most_elements = 40000;

/// One medium, solved on one mesh, for q = 1.
class Solved {
 public:
  Solved(tidal::Medium medium, const Mesh& mesh, int degree, const std::function<void(double)>& progress)
      : medium_(std::move(medium)),
        expansion_{mesh, degree, BasicField<Element>(mesh.shells.size(), mesh.bands.size())},
        rule_(gauss_legendre(degree + 1)) {
    const ElementEquations equations(degree, 1);
    const auto system = [&](std::size_t shell, std::size_t band) {
      BasicField<MixedPoint> points(rule_.points.size(), rule_.points.size());
      double frequency = 0;
      for (std::size_t a = 0; a < points.rows(); ++a) {
        for (std::size_t b = 0; b < points.columns(); ++b) {
          const auto place = medium_.at(mesh.shells.position(shell, rule_.points[a]),
                                        mesh.bands.position(band, rule_.points[b]));
          points(a, b) = medium_.coefficients(place);
          frequency = std::max(frequency, std::abs(place.rate));
        }
      }
      return equations.mixed_system({mesh.shells.half_width(shell), mesh.bands.half_width(band)}, points,
                                    frequency);
    };
    const auto take = [&](std::size_t shell, std::size_t band, std::span<const Complex> unknowns) {
      expansion_.elements(shell, band) = equations.mixed_element(unknowns);
    };
    solve({mesh, static_cast<std::size_t>(degree), false, system, take}, progress);
  }

  /// Through or on the sphere at ln r: the torque per unit ln r, and the flux.
  struct Integrals {
    double torque = 0;
    double flux = 0;
    double potential_flux = 0;  ///< the part of the flux that is due to Φ_m in W
  };
  [[nodiscard]] Integrals on_sphere(double log_radius) const {
    const Axis& bands = expansion_.mesh.bands;
    const Sphere sphere(expansion_, log_radius);
    Integrals sum;
    for (std::size_t band = 0; band < bands.size(); ++band) {
      for (std::size_t b = 0; b < rule_.points.size(); ++b) {
        const double latitude = bands.position(band, rule_.points[b]);
        const auto place = medium_.at(log_radius, latitude);
        const auto motion = medium_.motion(place, sphere.at({bands, expansion_.degree, latitude}));
        const double mass = 2 * std::numbers::pi * medium_.order() * rule_.weights[b] *
                            bands.half_width(band) * place.root_mass * place.root_mass;
        sum.torque -= mass * place.potential * motion.density.imag();
        const Complex carried = mass * std::conj(motion.velocity[0]) / (Complex(0, 1) * place.rate * place.r);
        sum.flux += std::real(carried * motion.enthalpy);
        sum.potential_flux += std::real(carried * place.potential);
      }
    }
    return sum;
  }

  /// The ripples of the torque density are kr times those of the wave's flux, for they are mostly the
  /// gradient of `potential_flux`. That part is integrated by parts, so that a fading `weight` leaves nothing
  /// of it.
  [[nodiscard]] double torque_between(
      double from, double to, const std::function<double(double)>& weight = [](double) { return 1; }) const {
    constexpr double step = 1e-7;
    const auto& edges = expansion_.mesh.shells.edges();
    double sum = 0;
    for (std::size_t shell = 0; shell + 1 < edges.size(); ++shell) {
      const double low = std::max(edges[shell], from);
      const double half = (std::min(edges[shell + 1], to) - low) / 2;
      for (std::size_t a = 0; half > 0 && a < rule_.points.size(); ++a) {
        const double place = low + half * (1 + rule_.points[a]);
        if (weight(place) == 0) continue;
        const Integrals there = on_sphere(place);
        const double slope = (weight(place + step) - weight(place - step)) / (2 * step);
        sum += half * rule_.weights[a] * (weight(place) * there.torque + slope * there.potential_flux);
      }
    }
    return sum;
  }

  [[nodiscard]] Torques torques(double orbit, bool late = false) const {
    const auto [from, to] = medium_.range();
    const auto window = [&](double log_radius) { return medium_.window(log_radius, late); };
    Torques found{torque_between(from, orbit, window), torque_between(orbit, to, window)};
    if (const auto band = medium_.corotation_band())
      found.corotation =
          torque_between((*band)[0], (*band)[1]) - on_sphere((*band)[1]).flux + on_sphere((*band)[0]).flux;
    return found;
  }

  [[nodiscard]] const tidal::Medium& medium() const { return medium_; }
  [[nodiscard]] const Expansion& expansion() const { return expansion_; }

 private:
  tidal::Medium medium_;
  Expansion expansion_;
  Quadrature rule_;
};

}  // namespace

struct TidalResponse::Solution {
  Solved solved;
  double mass_ratio;
  Torques torques;
  Torques errors;
  double total_error = 0;
};

void require_valid(const TidalOptions& options) {
  require_valid_resolution(options.resolution);
  if (!(options.growth_factor >= 0.1 && options.growth_factor <= 2))
    throw InputError(
        fmt::format("the factor on the growth rate must be from 0.1 to 2, not {}", options.growth_factor));
}

TidalResponse::TidalResponse(const Case& setup, int order, const TidalOptions& options,
                             const std::function<void(double)>& progress) {
  require_valid(options);
  if (order < 1) throw InputError(fmt::format("the azimuthal order must be 1 or more, not {}", order));
  const tidal::Medium medium(setup, order, options.growth_factor * tidal::usual_pole_distance);
  const Mesh mesh = medium.mesh(options.resolution);
  if (static_cast<double>(mesh.shells.size() * mesh.bands.size()) > most_elements) {
    throw NumericalError(
        fmt::format("{}: m = {} would need {} × {} elements; narrow grid.radius, or leave "
                    "companion.growth_rate at \"auto\"",
                    setup.source, order, mesh.shells.size(), mesh.bands.size()));
  }
  const auto stage = [&](double from, double to) {
    return [&progress, from, to](double done) { progress(std::lerp(from, to, done)); };
  };
  const double orbit = std::log(setup.companion.orbit_radius);
  const Torques coarse = Solved(medium, mesh, coarse_degree, stage(0, 0.15)).torques(orbit);
  Torques doubled = coarse;
  if (setup.companion.growth_rate == 0)
    doubled = Solved({setup, order, 2 * options.growth_factor * tidal::usual_pole_distance}, mesh,
                     coarse_degree, stage(0.15, 0.3))
                  .torques(orbit);
  Solution found{Solved(medium, mesh, fine_degree, stage(0.3, 1)), setup.companion.mass_ratio};
  const Torques fine = found.solved.torques(orbit);
  const Torques late = found.solved.torques(orbit, true);

  // The error is the change with the degree and with the window, and half of what the extrapolation in η
  // adds.
  const double scale = found.mass_ratio * found.mass_ratio;
  const auto error = [&](auto part) {
    return scale * (std::abs(std::invoke(part, fine) - std::invoke(part, coarse)) +
                    std::abs(std::invoke(part, fine) - std::invoke(part, late)) +
                    std::abs(std::invoke(part, coarse) - std::invoke(part, doubled)) / 2);
  };
  for (const auto part : {&Torques::inner, &Torques::outer, &Torques::corotation}) {
    found.torques.*part = scale * (fine.*part + coarse.*part - doubled.*part);
    found.errors.*part = error(part);
  }
  found.total_error = error(&Torques::total);
  if (!std::isfinite(found.torques.total() + found.torques.corotation + found.total_error))
    throw NumericalError(
        fmt::format("{}: the equations of m = {} are singular; give scheme.drag a small positive value",
                    setup.source, order));
  solution_ = std::make_shared<const Solution>(std::move(found));
}

const Torques& TidalResponse::torques() const { return solution_->torques; }
const Torques& TidalResponse::errors() const { return solution_->errors; }
double TidalResponse::total_error() const { return solution_->total_error; }

std::array<double, 2> TidalResponse::unaltered_range() const {
  const auto [from, to] = solution_->solved.medium().unaltered_range();
  return {std::exp(from), std::exp(to)};
}

double TidalResponse::torque_density(double radius) const {
  const Solved& solved = solution_->solved;
  const double place = std::log(radius);
  if (place < solved.medium().range()[0] || place > solved.medium().range()[1]) return 0;
  return std::pow(solution_->mass_ratio, 2) * solved.medium().window(place, false) *
         solved.on_sphere(place).torque / radius;
}

double TidalResponse::torque_between(double inner, double outer) const {
  return std::pow(solution_->mass_ratio, 2) *
         solution_->solved.torque_between(std::log(inner), std::log(outer));
}

double TidalResponse::flux(double radius) const {
  const auto [from, to] = solution_->solved.medium().unaltered_range();
  return std::pow(solution_->mass_ratio, 2) *
         solution_->solved.on_sphere(std::clamp(std::log(radius), from, to)).flux;
}

TidalFields TidalResponse::fields(const std::vector<double>& radii,
                                  const std::vector<double>& latitudes) const {
  const tidal::Medium& medium = solution_->solved.medium();
  const Expansion& expansion = solution_->solved.expansion();
  const double mass = solution_->mass_ratio;
  const ComplexField blank(radii.size(), latitudes.size());
  TidalFields found{blank, blank, blank, blank};
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const double log_radius = std::log(radii[i]);
    if (log_radius < medium.range()[0] || log_radius > medium.range()[1]) continue;
    const Sphere sphere(expansion, log_radius);
    for (std::size_t j = 0; j < latitudes.size(); ++j) {
      if (latitudes[j] > expansion.mesh.bands.edges().back() * (1 + 1e-9)) continue;
      const auto motion = medium.motion(medium.at(log_radius, latitudes[j]),
                                        sphere.at({expansion.mesh.bands, expansion.degree, latitudes[j]}));
      found.density(i, j) = mass * motion.density;
      found.velocity_r(i, j) = mass * motion.velocity[0];
      if (latitudes[j] > 0) found.velocity_theta(i, j) = -mass * motion.velocity[1];
      found.velocity_phi(i, j) = mass * motion.velocity_phi;
    }
  }
  return found;
}

}  // namespace discwave
