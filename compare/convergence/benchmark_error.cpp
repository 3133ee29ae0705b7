#include "compare/convergence/benchmark_error.hpp"

#include <fmt/format.h>

#include <cmath>

#include "compare/agreement/agreement.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/wkb/resonant_mach.hpp"

namespace discwave {
namespace {

/// Between the mid-plane and 5 H the Mach number of a wave grows a few hundredfold, so a stronger one is no
/// longer linear there.
constexpr double strongest_linear_mach = 1e-3;

/// The share of what the start excited that may be left when the average begins.
constexpr double greatest_transient = 0.01;

}  // namespace

std::string why_no_benchmark(const Case& setup) {
  const ForcingSettings& forcing = setup.forcing;
  const double amplitude = forcing.amplitude.value_or(0);
  if (forcing.kind == ForcingKind::none || forcing.kind == ForcingKind::companion)
    return "forcing.kind is not radial, breathing or corrugation";
  if (setup.scheme.drag == 0) return "scheme.drag is 0, so the wave never settles to the global response";
  if (amplitude == 0) return "it gives no forcing.amplitude above 0";
  if (const double mach = amplitude * resonant_mach_per_amplitude(setup); mach > strongest_linear_mach) {
    return fmt::format(
        "forcing.amplitude gives a Mach number of {:.2g} at the resonance, and above {:g} the "
        "wave is not linear",
        mach, strongest_linear_mach);
  }
  // The amplitude of a free wave falls at half the rate of the drag.
  const double needed =
      forcing.ramp_periods - 2 * std::log(greatest_transient) / (setup.scheme.drag * forcing_period(forcing));
  if (setup.time.settle_periods >= needed) return "";
  return fmt::format("time.settle_periods is {:g}, but under this drag the start takes {:g} to die away",
                     setup.time.settle_periods, std::ceil(needed));
}

bool is_benchmark(const RunResult& result) {
  return result.setup.scheme.drag > 0 &&
         why_no_benchmark(with_amplitude(result.setup, result.summary.amplitude)).empty();
}

Interval benchmark_range(const Response& response) {
  return {response.unaltered_range()[0], response.unaltered_range()[1]};
}

std::optional<double> benchmark_error(const RunResult& result, const Response& response) {
  if (!is_benchmark(result)) return std::nullopt;
  const double error = response_flux_error(result, response, benchmark_range(response));
  return std::isfinite(error) ? std::optional(error) : std::nullopt;
}

std::optional<double> pairwise_order(double coarse, double fine, double refinement) {
  const double order = std::log(coarse / fine) / std::log(refinement);
  return std::isfinite(order) ? std::optional(order) : std::nullopt;
}

}  // namespace discwave
