#include "linear/modes/phase_root.hpp"

#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <boost/math/tools/toms748_solve.hpp>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

using std::numbers::pi;

// Errors allowed in one step of the integrator.
constexpr double search_tolerance = 1e-5;
constexpr double rough_tolerance = 1e-9;
constexpr double fine_tolerance = 1e-11;
constexpr double finest_tolerance = 1e-13;

struct NewtonStep {
  PhaseRoot root;
  double miss = 0;  ///< of the phase before the step
  double length = 0;
};

NewtonStep newton_step(Shooter& shooter, const Path& path, int index, double x, double height,
                       double tolerance) {
  const PathPoint point = path(x);
  const Meeting meeting = shooter.meet(point.trial, height, tolerance);
  const double miss = meeting.mismatch - index * pi;
  const double step = -miss / (meeting.per_lambda *
                               (point.rate.lambda - meeting.lambda_slope * point.rate.frequency_squared));
  return {{x + step, meeting}, std::abs(miss), std::abs(step)};
}

struct Bracket {
  double low = 0;
  double high = 0;
  double low_miss = 0;
  double high_miss = 0;
};

using Miss = std::function<double(double x)>;

std::optional<Bracket> bracket_root(const Miss& miss, const Path& path, double x, double stride) {
  double here = miss(x);
  const double direction = here < 0 ? 1 : -1;
  while (true) {
    const double next = x + direction * stride;
    const Trial trial = path(next).trial;
    if (std::abs(trial.lambda) > max_lambda || std::abs(trial.frequency_squared) > max_lambda)
      return std::nullopt;
    const double there = miss(next);
    if (here * there <= 0)
      return direction > 0 ? Bracket{x, next, here, there} : Bracket{next, x, there, here};
    x = next;
    here = there;
    stride = std::min(8 * stride, 1.5);
  }
}

/// Narrows `bracket` until it is shorter than `width`, or an end misses by less than `close`; returns that
/// end.
double narrow(const Miss& miss, Bracket bracket, double width, double close) {
  const auto tracked = [&](double x) {
    const double value = miss(x);
    (value < 0 ? bracket.low : bracket.high) = x;
    (value < 0 ? bracket.low_miss : bracket.high_miss) = value;
    return value;
  };
  const auto done = [&](double low, double high) {
    return high - low < width || std::min(-bracket.low_miss, bracket.high_miss) < close;
  };
  const Bracket first = bracket;
  boost::uintmax_t evaluations = 200;
  boost::math::tools::toms748_solve(tracked, first.low, first.high, first.low_miss, first.high_miss, done,
                                    evaluations);
  return -bracket.low_miss < bracket.high_miss ? bracket.low : bracket.high;
}

/// Where WKB theory puts the g mode of this index.
std::optional<double> estimate_g_mode(const Shooter& shooter, const Path& path, int index, double x) {
  const Miss miss = [&](double at) { return shooter.buoyant_phase(path(at).trial) - (index - 0.25) * pi; };
  const std::optional<Bracket> bracket = bracket_root(miss, path, x, 1.5);
  if (!bracket) return std::nullopt;
  return narrow(miss, *bracket, 1e-6, 1e-2);
}

/// Newton's method at the tolerance `rough`, and one step more at `fine`.
std::optional<RootPair> polish(Shooter& shooter, const Path& path, int index, double x, double height,
                               double rough, double fine) {
  double tolerance = search_tolerance;
  for (int iteration = 0; iteration < 12; ++iteration) {
    const NewtonStep step = newton_step(shooter, path, index, x, height, tolerance);
    if (!(step.miss < 1.5 && step.length < 1)) return std::nullopt;
    x = step.root.x;
    const bool well_placed = step.root.meeting.peak_excess < 2;
    if (!well_placed) height = step.root.meeting.peak_height;
    // The integrals belong to the point before the step, so the step must be very short.
    if (tolerance == rough && well_placed && step.miss < 1e-7 * (1 + std::abs(index))) {
      const NewtonStep last = newton_step(shooter, path, index, x, height, fine);
      if (!(last.miss < 1e-5)) return std::nullopt;
      return RootPair{last.root, step.root};
    }
    if (step.miss < 1e-2) tolerance = rough;
  }
  return std::nullopt;
}

}  // namespace

std::optional<RootPair> polish_root(Shooter& shooter, const Path& path, int index, double x, double height) {
  return polish(shooter, path, index, x, height, rough_tolerance, fine_tolerance);
}

std::optional<RootPair> find_root(Shooter& shooter, const Path& path, int index, double x) {
  // The g modes of a tall atmosphere crowd together, and each shot is long, so a good start pays.
  const std::optional<double> estimate = index > 0 ? estimate_g_mode(shooter, path, index, x) : std::nullopt;
  x = estimate.value_or(x);
  // Most modes yield to the first stage. The later ones separate modes of nearly the same λ that live at
  // different heights.
  struct Stage {
    double stride;
    double width;
    double close;
    double tolerance;
  };
  const Stage first =
      estimate ? Stage{2e-3, 1e-4, 0.1, search_tolerance} : Stage{1.5, 1e-2, 3e-2, search_tolerance};
  for (const Stage stage :
       {first, Stage{1e-2, 1e-6, 1e-4, rough_tolerance}, Stage{1e-6, 1e-12, 1e-8, fine_tolerance}}) {
    const Miss miss = [&](double at) {
      const Trial trial = path(at).trial;
      return shooter.meet(trial, shooter.likely_height(trial), stage.tolerance).mismatch - index * pi;
    };
    const std::optional<Bracket> bracket = bracket_root(miss, path, x, stage.stride);
    if (!bracket) return std::nullopt;
    x = narrow(miss, *bracket, stage.width, stage.close);
    if (auto root = polish_root(shooter, path, index, x, shooter.best_height(path(x).trial))) return root;
  }
  // Where the temperature rises in steps, as in a table of rounded numbers, N² swings within each step of the
  // integrator. Its error is then far above its own estimate, and the usual two tolerances do not agree.
  const Trial trial = path(x).trial;
  if (auto root =
          polish(shooter, path, index, x, shooter.best_height(trial), fine_tolerance, finest_tolerance))
    return root;
  throw NumericalError(fmt::format("the search for a mode did not converge near λ = {:g}, ω² = {:g} Ω²",
                                   trial.lambda, trial.frequency_squared));
}

}  // namespace discwave
