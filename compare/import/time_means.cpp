#include "compare/import/time_means.hpp"

#include <cmath>

namespace discwave {

TimeMeans::TimeMeans(const Snapshot& reference, double reference_time, double gamma, double frequency)
    : reference_pressure_(reference.pressure),
      reference_time_(reference_time),
      gamma_(gamma),
      frequency_(frequency) {
  const Field zero(reference.radius.size(), reference.theta.size());
  energy_ = mach_ = zero;
  parts_.fill({.value = {zero, zero, zero}, .product = zero, .velocity_time = zero, .pressure_time = zero});
  for (Projection& projection : projections_)
    projection.value.fill(ComplexField(zero.rows(), zero.columns()));
}

void TimeMeans::add(const Snapshot& snapshot, double time, double weight, Part part) {
  const double elapsed = time - reference_time_;
  Sums& sums = parts_[static_cast<std::size_t>(part)];
  sums.weight += weight;
  sums.time += weight * elapsed;
  sums.time_squared += weight * elapsed * elapsed;
  const std::array phases{std::polar(weight, frequency_ * time), std::polar(weight, 2 * frequency_ * time)};
  for (std::size_t n = 0; n < phases.size(); ++n) {
    projections_[n].constant += phases[n];
    projections_[n].time += phases[n] * elapsed;
  }

  for (std::size_t zone = 0; zone < energy_.values().size(); ++zone) {
    const double gas_pressure = snapshot.pressure.values()[zone];
    const std::array value{snapshot.velocity_r.values()[zone], snapshot.velocity_theta.values()[zone],
                           gas_pressure - reference_pressure_.values()[zone]};
    const double momentum_flux =
        snapshot.density.values()[zone] *
        (value[velocity_r] * value[velocity_r] + value[velocity_theta] * value[velocity_theta]);
    energy_.values()[zone] += weight * momentum_flux / 2;
    mach_.values()[zone] += weight * std::sqrt(momentum_flux / (gamma_ * gas_pressure));
    sums.product.values()[zone] += weight * value[velocity_r] * value[pressure];
    sums.velocity_time.values()[zone] += weight * value[velocity_r] * elapsed;
    sums.pressure_time.values()[zone] += weight * value[pressure] * elapsed;
    for (std::size_t variable = 0; variable < variable_count; ++variable) {
      sums.value[variable].values()[zone] += weight * value[variable];
      for (std::size_t n = 0; n < phases.size(); ++n) {
        projections_[n].value[variable].values()[zone] += phases[n] * value[variable];
      }
    }
  }
}

double TimeMeans::drift(Variable variable, std::size_t zone) const {
  const auto& [earlier, later] = parts_;
  if (earlier.weight == 0) return 0;
  return (later.value[variable].values()[zone] / later.weight -
          earlier.value[variable].values()[zone] / earlier.weight) /
         (later.time / later.weight - earlier.time / earlier.weight);
}

Field TimeMeans::flux_density(Part part) const {
  const Sums& sums = parts_[static_cast<std::size_t>(part)];
  const auto covariance = [&](double product, double first, double second) {
    return (product - first * second / sums.weight) / sums.weight;
  };
  Field flux = sums.product;
  for (std::size_t zone = 0; zone < flux.values().size(); ++zone) {
    const double v = sums.value[velocity_r].values()[zone];
    const double p = sums.value[pressure].values()[zone];
    const double v_drift = drift(velocity_r, zone);
    const double p_drift = drift(pressure, zone);
    flux.values()[zone] = covariance(sums.product.values()[zone], v, p) -
                          p_drift * covariance(sums.velocity_time.values()[zone], v, sums.time) -
                          v_drift * covariance(sums.pressure_time.values()[zone], p, sums.time) +
                          v_drift * p_drift * covariance(sums.time_squared, sums.time, sums.time);
  }
  return flux;
}

Field TimeMeans::flux_density() const {
  Field flux = flux_density(Part::later);
  if (parts_[0].weight == 0) return flux;
  const Field earlier = flux_density(Part::earlier);
  for (std::size_t zone = 0; zone < flux.values().size(); ++zone) {
    flux.values()[zone] += parts_[0].weight * (earlier.values()[zone] - flux.values()[zone]);
  }
  return flux;
}

Harmonic TimeMeans::harmonic(int order) const {
  const Projection& projection = projections_.at(order - 1);
  const auto& [earlier, later] = parts_;
  const std::complex<double> of_drift = projection.time - (earlier.time + later.time) * projection.constant;
  auto amplitudes = projection.value;
  for (const Variable variable : {velocity_r, velocity_theta, pressure}) {
    const auto amplitude = amplitudes[variable].values();
    for (std::size_t zone = 0; zone < amplitude.size(); ++zone) {
      const double mean = parts_[0].value[variable].values()[zone] + parts_[1].value[variable].values()[zone];
      amplitude[zone] =
          2.0 * (amplitude[zone] - mean * projection.constant - drift(variable, zone) * of_drift);
    }
  }
  return {std::move(amplitudes[velocity_r]), std::move(amplitudes[velocity_theta]),
          std::move(amplitudes[pressure])};
}

}  // namespace discwave
