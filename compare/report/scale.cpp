#include "compare/report/scale.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

namespace discwave {
namespace {

constexpr double slack = 1e-9;  // lets a tick stand on the very end of an axis

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)) + slack)); }

Label tick_label(double value, bool as_power) {
  if (value == 0) return "0";
  const std::string sign = value < 0 ? "−" : "";
  if (!as_power) return sign + fmt::format("{:.10g}", std::abs(value));
  const int exponent = exponent_of(value);
  const std::string digits = fmt::format("{:.8g}", std::abs(value) / std::pow(10.0, exponent));
  return formula(fmt::format("{}{}10^{{{}{}}}", sign, digits == "1" ? "" : digits + "×",
                             exponent < 0 ? "−" : "", std::abs(exponent)));
}

std::vector<Tick> linear_ticks(double low, double high, double most) {
  const double least_step = (high - low) / most;
  const double decade = std::pow(10.0, exponent_of(least_step));
  const double step = decade * (least_step <= decade       ? 1
                                : least_step <= 2 * decade ? 2
                                : least_step <= 5 * decade ? 5
                                                           : 10);
  const double largest = std::max(std::abs(low), std::abs(high));
  const auto last = static_cast<long>(std::floor(high / step + slack));
  std::vector<Tick> found;
  for (auto count = static_cast<long>(std::ceil(low / step - slack)); count <= last; ++count) {
    found.push_back({count * step, tick_label(count * step, largest < 2e-3 || largest >= 1e5)});
  }
  return found;
}

std::vector<Tick> log_ticks(double low, double high, double most) {
  const double decades = std::log10(high / low);
  const double labels_per_decade = most / decades;
  const int stride = static_cast<int>(std::ceil(0.75 / labels_per_decade));
  const bool as_power = low < 0.9e-3 || high > 1.1e4;
  const auto labelled = [&](int digit, int exponent) {
    if (digit == 1) return exponent % stride == 0;
    if (decades > 2.5 || labels_per_decade < 2) return false;
    if (labels_per_decade < 3) return digit == 3;
    return digit == 2 || digit == 5 || (labels_per_decade > 6 && (digit == 3 || digit == 7));
  };
  std::vector<Tick> found;
  for (int exponent = exponent_of(low); exponent <= exponent_of(high); ++exponent) {
    for (int digit = 1; digit <= (decades < 7 ? 9 : 1); ++digit) {
      const double value = digit * std::pow(10.0, exponent);
      if (value < low * (1 - slack) || value > high * (1 + slack)) continue;
      found.push_back({value, labelled(digit, exponent) ? tick_label(value, as_power) : Label{}});
    }
  }
  return found;
}

}  // namespace

bool Scale::admits(double value) const { return std::isfinite(value) && (!log || value > 0); }

double Scale::share(double value) const {
  return log ? std::log(value / min) / std::log(max / min) : (value - min) / (max - min);
}

double Scale::at(double share) const {
  return log ? min * std::pow(max / min, share) : min + share * (max - min);
}

Scale fit_scale(const Axis& axis, std::span<const double> values, double margin) {
  Scale scale{.log = axis.log};
  const auto straighten = [&](double value) { return axis.log ? std::log10(value) : value; };
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const double value : values) {
    if (!scale.admits(value)) continue;
    low = std::min(low, straighten(value));
    high = std::max(high, straighten(value));
  }
  if (low > high) low = high = 0;

  const double given_min = axis.min.value_or(NAN);
  const double given_max = axis.max.value_or(NAN);
  const bool open_low = !scale.admits(given_min);
  const bool open_high = !scale.admits(given_max) || given_max == given_min;
  if (!open_low) low = straighten(given_min);
  if (!open_high) high = straighten(given_max);
  if (open_high) high = std::max(low, high);
  if (open_low) low = std::min(low, high);

  const double size = std::max(std::abs(low), std::abs(high));
  const bool flat = high - low <= 1e-9 * size;
  const double room = !flat ? margin * (high - low) : axis.log || size == 0 ? 0.5 : 0.1 * size;
  if (open_low) low -= room;
  if (open_high) high += room;
  scale.min = axis.log ? std::pow(10.0, low) : low;
  scale.max = axis.log ? std::pow(10.0, high) : high;
  return scale;
}

std::vector<Tick> ticks(const Scale& scale, double most) {
  const auto [low, high] = std::minmax(scale.min, scale.max);
  most = std::max(most, 3.0);
  return scale.log && high > 3 * low ? log_ticks(low, high, most) : linear_ticks(low, high, most);
}

}  // namespace discwave
