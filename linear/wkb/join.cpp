#include "linear/wkb/join.hpp"

#include <cmath>
#include <numbers>

#include "linear/wkb/interpolation.hpp"

namespace discwave::wkb {

using std::numbers::pi;

Join::Join(Resonance::Kind kind) : airy_(kind == Resonance::Kind::airy) {
  constexpr int intervals = 150;  // Interpolation is then good to 1e-7.
  const double size = std::sqrt(airy_ ? pi : pi / 2);
  for (int i = 0; i <= intervals; ++i) {
    nodes_.push_back(end * (2.0 * i / intervals - 1));
    const StandardSolution y = airy_ ? airy_solution(nodes_.back()) : fresnel_solution(nodes_.back());
    solution_.push_back({-y.value / size, y.slope * std::complex<double>(0, 1 / size)});
  }
}

double Join::coordinate(double phase) const {
  return airy_ ? std::cbrt(2.25 * phase * phase) : std::sqrt(2 * std::abs(phase));
}

double Join::swelling(double x) const { return airy_ ? std::sqrt(std::sqrt(x)) : 1; }

StandardSolution Join::at(double x) const {
  const double across = std::clamp((std::abs(x) - start) / (end - start), 0.0, 1.0);
  const double travelling = across * across * (3 - 2 * across);
  StandardSolution result{};
  if (x > start) {
    const auto wave = std::polar(travelling, (airy_ ? 2 * x * std::sqrt(x) / 3 : x * x / 2) + pi / 4);
    result = {wave / swelling(x), wave * swelling(x)};
  }
  if (across < 1) {
    const Interpolation interpolate(nodes_, x);
    result.value += (1 - travelling) * interpolate([&](std::size_t n) { return solution_[n].value; });
    result.slope += (1 - travelling) * interpolate([&](std::size_t n) { return solution_[n].slope; });
  }
  return result;
}

}  // namespace discwave::wkb
