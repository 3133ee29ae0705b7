#include "compare/import/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "linear/disc/forcing.hpp"
#include "linear/io/errors.hpp"

namespace discwave {
namespace {

/// Codes write at the end of the step that passes the time asked for, so spacings may differ by this share.
constexpr double jitter = 0.1;

double median_spacing(std::span<const Sample> series) {
  std::vector<double> gaps;
  for (std::size_t n = 1; n < series.size(); ++n) gaps.push_back(series[n].time - series[n - 1].time);
  std::ranges::sort(gaps);
  return gaps[gaps.size() / 2];
}

/// In periods. Each snapshot stands for one spacing, so the one that would repeat the first phase is not
/// needed.
double coverage(std::span<const Sample> series, double period) {
  return series.size() < 2 ? 0 : (series.back().time - series.front().time + median_spacing(series)) / period;
}

double whole_periods(std::span<const Sample> series, double period) {
  if (series.size() < fewest_snapshots_a_period) return 0;
  return std::floor(coverage(series, period) + jitter * median_spacing(series) / period);
}

std::span<const Sample> after(std::span<const Sample> series, double time) {
  return {std::ranges::lower_bound(series, time, {}, &Sample::time), series.end()};
}

void check_series(const std::vector<Sample>& series, double period) {
  const auto twin = std::ranges::adjacent_find(series, {}, &Sample::time);
  if (twin != series.end()) {
    throw InputError(fmt::format("{} and {} are both at t = {:.6g}; give one output of one run",
                                 twin->path.string(), std::next(twin)->path.string(), twin->time));
  }
  if (series.size() < fewest_snapshots_a_period) {
    throw InputError(
        fmt::format("too few snapshots: {}, where a mean needs at least {} in each period of the forcing "
                    "({:.6g}), and {} are better",
                    series.size(), fewest_snapshots_a_period, period, advised_snapshots_a_period));
  }
  if (whole_periods(series, period) < 1) {
    throw InputError(
        fmt::format("the snapshots do not span a whole period: from t = {:.6g} to {:.6g} they cover {:.2f} "
                    "of the forcing's period of {:.6g}",
                    series.front().time, series.back().time, coverage(series, period), period));
  }
}

/// The snapshots that are late enough to use.
std::span<const Sample> settled_part(std::span<const Sample> series, const Case& setup, Sampling& sampling) {
  const double period = forcing_period(setup.forcing);
  const double slack = jitter * median_spacing(series);
  const auto ramped = after(series, setup.forcing.ramp_periods * period - slack);
  const auto settled = after(ramped, setup.time.settle_periods * period - slack);
  sampling.after_ramp = whole_periods(ramped, period) >= 1;
  if (whole_periods(settled, period) >= 1) return settled;
  sampling.warnings.push_back(fmt::format(
      "the snapshots end after {:.4g} periods, so the mean begins before {} = {:g} and may hold the start-up",
      series.back().time / period,
      sampling.after_ramp ? "time.settle_periods" : "the end of forcing.ramp_periods",
      sampling.after_ramp ? setup.time.settle_periods : setup.forcing.ramp_periods));
  return after(sampling.after_ramp ? ramped : series,
               series.back().time - setup.time.average_periods * period - slack);
}

/// The time from each sample to the next; the last wraps round to the first.
std::vector<double> cyclic_gaps(std::span<const Sample> samples, double duration) {
  std::vector<double> gaps;
  for (std::size_t n = 1; n < samples.size(); ++n) gaps.push_back(samples[n].time - samples[n - 1].time);
  gaps.push_back(samples.front().time + duration - samples.back().time);
  return gaps;
}

/// Weights that add up to `share` over whole periods that last `duration`. They are the trapezoidal ones
/// times what is left of the constant 1 without its projection on cos nωt and sin nωt, which is the least
/// change that gives these a mean of 0. The flux of a sine wave needs n up to 2, and the second harmonic up
/// to 4. Returns the highest n that was taken out; one that would make a weight negative is not.
int weigh(std::span<Sample> samples, double duration, double share, double frequency) {
  const auto gaps = cyclic_gaps(samples, duration);
  const std::size_t count = samples.size();
  for (std::size_t n = 0; n < count; ++n) samples[n].weight = gaps[n] + gaps[(n + count - 1) % count];

  using Series = std::vector<double>;
  const auto product = [&](const Series& first, const Series& second) {
    double sum = 0;
    for (std::size_t n = 0; n < count; ++n) sum += samples[n].weight * first[n] * second[n];
    return sum;
  };
  std::vector<Series> basis;
  const auto without_basis = [&](Series values) {
    for (const Series& other : basis) {
      const double part = product(values, other) / product(other, other);
      for (std::size_t n = 0; n < count; ++n) values[n] -= part * other[n];
    }
    return values;
  };
  // The first two harmonics need five samples, which every accepted period has. A higher one is taken only if
  // it has two samples in each of its own periods, even across the widest gap.
  const double resolved = (1 - jitter) * std::numbers::pi / (frequency * std::ranges::max(gaps));
  const double orders = count < 5 ? 0 : std::clamp(resolved, 2.0, 4.0);
  Series rest(count, 1);
  int taken = 0;
  for (int order = 1; order <= orders; taken = order++) {
    for (const double phase : {0.0, std::numbers::pi / 2}) {
      Series wave(count);
      for (std::size_t n = 0; n < count; ++n) wave[n] = std::cos(order * frequency * samples[n].time - phase);
      basis.push_back(without_basis(wave));
    }
    const Series next = without_basis(rest);
    if (!std::ranges::all_of(next, [](double value) { return value > 0; })) break;
    rest = next;
  }
  const double total = product(rest, Series(count, 1));
  for (std::size_t n = 0; n < count; ++n) samples[n].weight *= share * rest[n] / total;
  return taken;
}

/// Each half is a mean over whole periods of its own, so that their difference shows a drift and no wave.
void weigh_halves(Sampling& sampling, const ForcingSettings& forcing) {
  const double period = forcing_period(forcing);
  const int earlier = sampling.periods / 2;
  const int later = sampling.periods - earlier;
  const std::span samples(sampling.samples);
  const double middle = samples.back().time - later * period + sampling.spacing / 2;
  const std::size_t count = earlier == 0 ? 0 : samples.size() - after(samples, middle).size();
  for (Sample& sample : samples.first(count)) sample.earlier = true;
  const double share = count == 0 ? 0 : static_cast<double>(earlier) / sampling.periods;
  int taken = weigh(samples.subspan(count), later * period, 1 - share, forcing.frequency);
  if (count > 0)
    taken = std::min(taken, weigh(samples.first(count), earlier * period, share, forcing.frequency));
  if (taken < 2) {
    sampling.warnings.emplace_back(
        "the snapshots are too irregular for an exact mean, so the oscillating part of the flux leaks into "
        "it; write them at even times");
  }
}

void judge_spacing(Sampling& sampling, const std::vector<double>& gaps, const ForcingSettings& forcing) {
  const double period = forcing_period(forcing);
  const auto& samples = sampling.samples;
  const auto is_uneven = [&](double gap) { return std::abs(gap / sampling.spacing - 1) > jitter; };
  const auto inner = std::span(gaps).first(gaps.size() - 1);
  if (const auto widest = std::ranges::max_element(inner);
      *widest > (1 + jitter) * period / fewest_snapshots_a_period) {
    throw InputError(
        fmt::format("too few snapshots: the one after {} comes {:.3g} periods later, where a mean needs at "
                    "least {} in each period, evenly spaced, and {} are better",
                    samples[widest - inner.begin()].path.string(), *widest / period,
                    fewest_snapshots_a_period, advised_snapshots_a_period));
  }
  if (const auto odd = std::ranges::find_if(inner, is_uneven); odd != inner.end()) {
    sampling.warnings.push_back(
        fmt::format("the snapshots are unevenly spaced: {:.4g} after {}, but mostly {:.4g}", *odd,
                    samples[odd - inner.begin()].path.string(), sampling.spacing));
  }
  if (const double count = period / sampling.spacing; count < advised_snapshots_a_period - 0.5) {
    // The mean of |sin| over n even samples is least when one of them falls on a zero.
    const double angle = std::numbers::pi / count;
    sampling.warnings.push_back(
        fmt::format("{:.3g} snapshots a period are enough for the flux of a weak wave, but too few for its "
                    "Mach numbers, which may "
                    "be off by {:.1f}%; {} are better",
                    count, 100 * (1 - angle / std::tan(angle)), advised_snapshots_a_period));
  }
}

}  // namespace

Sampling choose_samples(std::vector<Sample> series, const Case& setup) {
  const double period = forcing_period(setup.forcing);
  std::ranges::sort(series, {}, &Sample::time);
  check_series(series, period);

  Sampling sampling;
  const auto late = settled_part(series, setup, sampling);
  const double periods = whole_periods(late, period);
  if (periods < 1 || periods * 2 > static_cast<double>(late.size())) {
    throw InputError(
        fmt::format("too few snapshots: {} from t = {:.6g} to {:.6g}, where a mean needs at least {} in "
                    "each period of the forcing ({:.6g}), and {} are better",
                    late.size(), late.front().time, late.back().time, fewest_snapshots_a_period, period,
                    advised_snapshots_a_period));
  }
  sampling.periods = static_cast<int>(periods);
  sampling.spacing = median_spacing(late);
  const double duration = periods * period;
  const auto used = after(
      late, late.back().time - duration + std::min(sampling.spacing, period / fewest_snapshots_a_period) / 2);
  if (used.size() < 2) {
    throw InputError(fmt::format("too few snapshots: {} stands alone at t = {:.6g}, long after the others",
                                 late.back().path.string(), late.back().time));
  }
  sampling.samples.assign(used.begin(), used.end());
  if (late.size() > used.size() + 1) {
    sampling.warnings.push_back(
        fmt::format("the snapshots do not span whole periods but {:.2f}; the mean is over the last {}, "
                    "without the {} before t = {:.6g}",
                    (late.back().time - late.front().time) / period, sampling.periods,
                    late.size() - used.size(), used.front().time));
  }

  judge_spacing(sampling, cyclic_gaps(sampling.samples, duration), setup.forcing);
  weigh_halves(sampling, setup.forcing);
  return sampling;
}

}  // namespace discwave
