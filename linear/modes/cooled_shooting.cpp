#include "linear/modes/cooled_shooting.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "linear/modes/integrator.hpp"

namespace discwave {
namespace {

using Complex = std::complex<double>;

/// (s ỹ₁, ỹ₂) = (first, second) exp(log_amplitude), where the pair keeps its size and turns as little as it
/// can. The integrals run from the start of the shot, and are divided by the square of the present amplitude.
enum Component : std::size_t {
  first,
  second,
  log_amplitude,
  first_norm,
  second_norm,
  relaxing,
  sizes,  ///< ∫|s y₁|² dz + i ∫|y₂|² dz
  components
};
using State = std::array<Complex, components>;

State state_of(std::span<const double> values) {
  State state;
  for (std::size_t i = 0; i < components; ++i) state[i] = {values[2 * i], values[2 * i + 1]};
  return state;
}

void store(const State& state, std::span<double> values) {
  for (std::size_t i = 0; i < components; ++i) {
    values[2 * i] = state[i].real();
    values[2 * i + 1] = state[i].imag();
  }
}

class Shot {
 public:
  Shot(const Column& column, const CooledTrial& trial, double meeting_height)
      : column_(column),
        trial_(trial),
        midplane_temperature_(column.at(0).temperature),
        integrator_(2 * components,
                    [this](double height, std::span<const double> state, std::span<double> rate) {
                      store(rates(height, state_of(state)), rate);
                    }) {
    // As without cooling, s makes the two parts alike in size where the shots meet.
    const Column::Gas gas = column.at(meeting_height);
    const double vertical = std::abs(trial.frequency_squared) + std::abs(gas.buoyancy_squared) + 1e-6;
    scale_ = std::sqrt(vertical / (std::abs(trial.lambda - 1 / gas.sound_squared) + 0.1 / gas.sound_squared));
  }

  void start(double height, bool displaced, double tolerance) {
    std::array<double, 2 * components> values{};
    values[2 * (displaced ? first : second)] = 1;
    integrator_.start(height, values, tolerance);
  }

  State reach(double height) {
    const double from = integrator_.position();
    const auto& joints = column_.joints();
    std::vector<double> stops(std::ranges::upper_bound(joints, std::min(from, height)),
                              std::max(std::ranges::lower_bound(joints, std::max(from, height)),
                                       std::ranges::upper_bound(joints, std::min(from, height))));
    if (height < from) std::ranges::reverse(stops);
    stops.push_back(height);
    for (const double stop : stops) {
      while (integrator_.step_towards(stop)) continue;
    }
    return state_of(integrator_.state());
  }

  [[nodiscard]] double scale() const { return scale_; }
  /// ln(y/ỹ).
  [[nodiscard]] Complex log_weight(double temperature) const {
    return trial_.relaxation * std::log(temperature / midplane_temperature_) / 2.0;
  }

 private:
  [[nodiscard]] State rates(double z, const State& state) const {
    const Column::Gas gas = column_.at(z);
    const double softening = (column_.gamma() - 1) / gas.sound_squared;  // ∂(1/c²)/∂μ
    const double warming = -z / gas.temperature - gas.density_gradient;  // d ln T/dz
    const double of_a = z * softening + warming / 2;
    const double of_w = z * (z * softening + warming) / scale_;
    const Complex mu = trial_.relaxation;
    const Complex a = z / gas.sound_squared + gas.density_gradient / 2 + mu * of_a;
    const Complex p = (trial_.lambda - 1 / gas.sound_squared - mu * softening) * scale_;
    const Complex w = (trial_.frequency_squared - gas.buoyancy_squared) / scale_ + mu * of_w;
    const Complex u = state[first];
    const Complex v = state[second];
    const Complex du = a * u + p * v;
    const Complex dv = w * u - a * v;
    const Complex growth = (std::conj(u) * du + std::conj(v) * dv) / (std::norm(u) + std::norm(v));
    const double weight = std::exp(2 * log_weight(gas.temperature).real());
    return {du - growth * u,
            dv - growth * v,
            growth,
            u * u - 2.0 * growth * state[first_norm],
            v * v - 2.0 * growth * state[second_norm],
            2 * of_a * u * v - softening * scale_ * v * v - of_w * u * u - 2.0 * growth * state[relaxing],
            weight * Complex(std::norm(u), std::norm(v)) - 2 * growth.real() * state[sizes]};
  }

  const Column& column_;
  CooledTrial trial_;
  double midplane_temperature_;
  double scale_ = 1;
  Integrator integrator_;
};

/// The factor that best lays the shot from above on the one from below.
Complex joining_factor(const State& below, const State& above) {
  const Complex overlap = std::conj(above[first]) * below[first] + std::conj(above[second]) * below[second];
  return std::polar(1.0, std::arg(overlap));
}

}  // namespace

CooledMeeting meet_cooled(const Column& column, Parity parity, const CooledTrial& trial, double height,
                          double tolerance) {
  Shot shot(column, trial, height);
  shot.start(0, parity == Parity::odd, tolerance);
  const State below = shot.reach(height);
  shot.start(column.wall(), false, tolerance);
  const State above = shot.reach(height);
  const Complex factor = joining_factor(below, above);
  const auto whole = [&](Component integral) { return below[integral] - factor * factor * above[integral]; };
  return {factor * (below[first] * above[second] - below[second] * above[first]),
          shot.scale() * whole(second_norm), -whole(first_norm) / shot.scale(), whole(relaxing)};
}

CooledShape cooled_shape(const Column& column, Parity parity, const CooledTrial& trial, double meeting_height,
                         std::span<const double> heights) {
  constexpr double tolerance = 1e-10;
  Shot shot(column, trial, meeting_height);
  std::vector<State> states(heights.size());
  const auto split =
      static_cast<std::size_t>(std::ranges::upper_bound(heights, meeting_height) - heights.begin());
  shot.start(0, parity == Parity::odd, tolerance);
  for (std::size_t i = 0; i < split; ++i) states[i] = shot.reach(heights[i]);
  const State below = shot.reach(meeting_height);
  shot.start(column.wall(), false, tolerance);
  for (std::size_t i = heights.size(); i > split; --i) states[i - 1] = shot.reach(heights[i - 1]);
  const State above = shot.reach(meeting_height);

  const Complex factor = joining_factor(below, above);
  const Complex size = 2.0 * (below[sizes] - above[sizes]);
  Complex turn = std::polar(1.0, -std::arg(below[second_norm] - factor * factor * above[second_norm]) / 2);
  if (std::real(turn * factor * std::polar(1.0, -above[log_amplitude].imag())) < 0) turn = -turn;
  CooledShape shape{.y1_squared = size.real() / (size.imag() * shot.scale() * shot.scale())};
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const Complex exponent = states[i][log_amplitude] - (i < split ? below : above)[log_amplitude] +
                             shot.log_weight(column.at(heights[i]).temperature);
    const Complex phase = turn * (i < split ? 1.0 : factor) * std::polar(1.0, exponent.imag());
    shape.points.push_back({exponent.real() - std::log(size.imag()) / 2,
                            phase * states[i][first] / shot.scale(), phase * states[i][second]});
  }
  return shape;
}

}  // namespace discwave
