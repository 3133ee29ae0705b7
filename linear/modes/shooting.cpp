#include "linear/modes/shooting.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace discwave {
namespace {

using std::numbers::pi;

/// What is integrated. The integrals run from the start of the shot, and are divided by the present a² (or
/// a), so that nothing overflows.
enum PhaseComponent : std::size_t { phase, log_size, cosine_norm, sine_norm, mass_overlap, phase_components };
using PhaseState = std::array<double, phase_components>;

PhaseState copy_of(std::span<const double> state) {
  PhaseState copy{};
  std::ranges::copy(state, copy.begin());
  return copy;
}

struct Coefficients {
  double a;
  double p;
  double w;

  /// The square of the local rate of growth; negative where the solution oscillates.
  [[nodiscard]] double growth_squared() const { return a * a + p * w; }
};

Coefficients coefficients(const Column::Gas& gas, double height, const Trial& trial) {
  const double compliance = 1 / gas.sound_squared;
  return {height * compliance + gas.density_gradient / 2, trial.lambda - compliance,
          trial.frequency_squared - gas.buoyancy_squared};
}

/// The sign that joins the shot from below to the one from above.
double joining_sign(const PhaseState& below, const PhaseState& above) {
  return std::cos(below[phase] - above[phase]) < 0 ? -1 : 1;
}

/// ∫y₂² dz from wall to wall, if a = 1 where the shots meet.
double squared_norm(const PhaseState& below, const PhaseState& above) {
  return 2 * (below[cosine_norm] - above[cosine_norm]);
}

}  // namespace

Shooter::Shooter(const Column& column, Parity parity)
    : column_(column),
      parity_(parity),
      integrator_(phase_components, [this](double height, std::span<const double> state,
                                           std::span<double> rate) { rates(height, state, rate); }) {
  sampled_.reserve(column.samples().size());
  for (const double height : column.samples()) sampled_.push_back(column.at(height));
}

void Shooter::aim(const Trial& trial, double height) {
  trial_ = trial;
  const Column::Gas gas = column_.at(height);
  const Coefficients local = coefficients(gas, height, trial);
  // Either coefficient may pass through zero just here; the small terms then stand in for it.
  const double small_w = 0.1 * (std::abs(trial.frequency_squared) + std::abs(gas.buoyancy_squared)) + 1e-6;
  scale_ = std::sqrt((std::abs(local.w) + small_w) / (std::abs(local.p) + 0.1 / gas.sound_squared));
}

void Shooter::rates(double height, std::span<const double> state, std::span<double> rate) const {
  const Column::Gas gas = column_.at(height);
  const Coefficients local = coefficients(gas, height, trial_);
  const double p = local.p * scale_;
  const double w = local.w / scale_;
  const double angle = state[phase];
  const double sine = std::sin(angle);
  const double cosine = std::cos(angle);
  const double growth = local.a * (sine * sine - cosine * cosine) + (p + w) * sine * cosine;
  rate[phase] = 2 * local.a * sine * cosine + p * cosine * cosine - w * sine * sine;
  rate[log_size] = growth;
  rate[cosine_norm] = cosine * cosine - 2 * growth * state[cosine_norm];
  rate[sine_norm] = sine * sine - 2 * growth * state[sine_norm];
  rate[mass_overlap] = std::exp(gas.log_density / 2) * cosine - growth * state[mass_overlap];
}

/// While P and W share one sign, φ cannot leave its quadrant, and forgets its start as the square of the
/// amplitude grows. A shot need only cross enough of such a layer to bring that memory well below
/// `tolerance`.
double Shooter::starting_height(End end, double meeting_height, double tolerance) const {
  const std::vector<double>& heights = column_.samples();
  const std::size_t last = heights.size() - 1;
  const auto index = [&](std::size_t depth) { return end == End::wall ? last - depth : depth; };
  const auto local = [&](std::size_t depth) {
    return coefficients(sampled_[index(depth)], heights[index(depth)], trial_);
  };
  const auto confines = [&](std::size_t depth) {
    const double height = heights[index(depth)];
    const Coefficients here = local(depth);
    return (end == End::wall ? height >= meeting_height : height <= meeting_height) && here.p * here.w > 0 &&
           here.p * local(0).p > 0;
  };
  std::size_t depth = 0;
  if (!confines(0)) return heights[index(0)];
  while (depth < last && confines(depth + 1)) ++depth;
  const double enough = 2 - std::log(tolerance) / 2;
  for (double e_folds = 0; depth > 0 && e_folds < enough; --depth) {
    e_folds += std::sqrt(std::min(local(depth).growth_squared(), local(depth - 1).growth_squared())) *
               std::abs(heights[index(depth)] - heights[index(depth - 1)]);
  }
  return heights[index(depth)];
}

void Shooter::start(End end, double height, double tolerance) {
  PhaseState state{};
  state[phase] = end == End::midplane && parity_ == Parity::odd ? pi / 2 : 0;
  integrator_.start(height, state, tolerance);
}

void Shooter::advance(double height, const std::function<void()>& visit) {
  const auto reach = [&](double stop) {
    while (integrator_.step_towards(stop)) visit();
  };
  const std::vector<double>& joints = column_.joints();
  const double from = integrator_.position();
  auto first = std::ranges::upper_bound(joints, std::min(from, height));
  auto past = std::ranges::lower_bound(joints, std::max(from, height));
  while (first < past) reach(from < height ? *first++ : *--past);
  reach(height);
}

Meeting Shooter::meet(const Trial& trial, double height, double tolerance) {
  aim(trial, height);
  Meeting meeting{.peak_height = height};
  const auto shoot = [&](End end) {
    double peak_height = starting_height(end, height, tolerance);
    double peak = 0;
    start(end, peak_height, tolerance);
    advance(height, [&] {
      if (integrator_.state()[log_size] <= peak) return;
      peak = integrator_.state()[log_size];
      peak_height = integrator_.position();
    });
    const PhaseState state = copy_of(integrator_.state());
    if (peak - state[log_size] > meeting.peak_excess) {
      meeting.peak_excess = peak - state[log_size];
      meeting.peak_height = peak_height;
    }
    return state;
  };
  const PhaseState below = shoot(End::midplane);
  const PhaseState above = shoot(End::wall);
  const double norm = squared_norm(below, above);
  meeting.mismatch = below[phase] - above[phase];
  meeting.per_lambda = scale_ * norm / 2;
  meeting.lambda_slope = 2 * (below[sine_norm] - above[sine_norm]) / (scale_ * scale_ * norm);
  meeting.overlap =
      2 * (joining_sign(below, above) * below[mass_overlap] - above[mass_overlap]) / std::sqrt(norm);
  return meeting;
}

double Shooter::likely_height(const Trial& trial) const {
  const std::vector<double>& heights = column_.samples();
  double best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const double growth_squared = coefficients(sampled_[i], heights[i], trial).growth_squared();
    if (growth_squared < least) {
      least = growth_squared;
      best = heights[i];
    }
  }
  return best;
}

double Shooter::buoyant_phase(const Trial& trial) const {
  const std::vector<double>& heights = column_.samples();
  double sum = 0;
  double previous = 0;
  for (std::size_t i = 1; i < heights.size(); ++i) {
    const Coefficients local = coefficients(sampled_[i], heights[i], trial);
    const double wavenumber = local.w < 0 ? std::sqrt(std::max(0.0, -local.growth_squared())) : 0;
    sum += (previous + wavenumber) / 2 * (heights[i] - heights[i - 1]);
    previous = wavenumber;
  }
  return sum;
}

double Shooter::best_height(const Trial& trial) {
  constexpr double tolerance = 1e-4;
  const double likely = likely_height(trial);
  aim(trial, likely);
  const double bottom = starting_height(End::midplane, likely, tolerance);
  const double top = starting_height(End::wall, likely, tolerance);
  struct Point {
    double height;
    double log_amplitude;
  };
  const auto cross = [&](End end, double from, double to) {
    std::vector<Point> track{{from, 0}};
    start(end, from, tolerance);
    advance(to, [&] { track.push_back({integrator_.position(), integrator_.state()[log_size]}); });
    return track;
  };
  const std::vector<Point> rising = cross(End::midplane, bottom, top);
  const std::vector<Point> falling = cross(End::wall, top, bottom);
  if (falling.size() < 2) return likely;

  Point best{likely, -std::numeric_limits<double>::infinity()};
  std::size_t lower = falling.size() - 1;
  for (const Point& point : rising) {
    while (lower > 1 && falling[lower - 1].height < point.height) --lower;
    const Point& low = falling[lower];
    const Point& high = falling[lower - 1];
    const double product =
        point.log_amplitude + std::lerp(low.log_amplitude, high.log_amplitude,
                                        (point.height - low.height) / (high.height - low.height));
    if (product > best.log_amplitude) best = {point.height, product};
  }
  return best.height;
}

std::vector<ShapePoint> Shooter::shape(const Trial& trial, double meeting_height,
                                       std::span<const double> heights) {
  aim(trial, meeting_height);
  std::vector<ShapePoint> points(heights.size());
  const auto reach = [&](double height) {
    advance(height, [] {});
    return copy_of(integrator_.state());
  };
  const auto record = [&](std::size_t i) {
    const PhaseState state = reach(heights[i]);
    points[i] = {state[log_size], std::sin(state[phase]) / scale_, std::cos(state[phase])};
  };
  constexpr double tolerance = 1e-10;
  const auto split =
      static_cast<std::size_t>(std::ranges::upper_bound(heights, meeting_height) - heights.begin());
  start(End::midplane, 0, tolerance);
  for (std::size_t i = 0; i < split; ++i) record(i);
  const PhaseState below = reach(meeting_height);
  start(End::wall, column_.wall(), tolerance);
  for (std::size_t i = heights.size(); i > split; --i) record(i - 1);
  const PhaseState above = reach(meeting_height);

  const double log_norm = std::log(squared_norm(below, above)) / 2;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double sign = i < split ? joining_sign(below, above) : 1;
    points[i] = {points[i].log_amplitude - (i < split ? below : above)[log_size] - log_norm,
                 sign * points[i].y1, sign * points[i].y2};
  }
  return points;
}

}  // namespace discwave
