#include "linear/resonance/resonance.hpp"

#include <cmath>
#include <numbers>

#include "linear/disc/equilibrium.hpp"
#include "linear/io/errors.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;
using std::numbers::pi;
using Complex = std::complex<double>;

namespace {

/// The derivative of `f` by a centred difference of fourth order.
template <class F>
Complex derivative(F f, double x, double step) {
  return (8.0 * (f(x + step) - f(x - step)) - (f(x + 2 * step) - f(x - 2 * step))) / (12 * step);
}

/// The flux far along one `side`, averaged with a Gaussian weight over many of its ripples.
double distant_flux(const Resonance& resonance, double side) {
  double sum = 0;
  double weights = 0;
  for (int i = -300; i <= 300; ++i) {
    const double weight = std::exp(-i * i / 5000.0);
    sum += weight * resonance.flux(side * std::abs(resonance.length()) * (30 + i / 40.0));
    weights += weight;
  }
  return sum / weights;
}

}  // namespace

TEST_CASE("Scorer's Gi and its derivative match values from mpmath") {
  const auto [x, value, slope] = GENERATE(table<double, double, double>({
      {-50, -0.1435162480096225, -1.145489016073498},
      {-12.5, 0.09159439255108679, -0.9765455189452355},
      {-3, -0.2990547183713964, -0.7051979969527648},
      {-0.25, 0.1571938762826173, 0.2344726122817173},
      {0, 0.2049755424820002, 0.1494294524512755},
      {0.75, 0.2442162890240617, -0.02137446828735849},
      {4, 0.08283430336376873, -0.02308550109667606},
      {9.5, 0.0335864268440602, -0.00356138825955612},
      {50, 0.006366299599144166, -0.0001273321054897098},
  }));
  CHECK_THAT(scorer_gi(x).value, WithinRel(value, 1e-11));
  CHECK_THAT(scorer_gi(x).slope, WithinRel(slope, 1e-11));
}

TEST_CASE("the Fresnel solution matches the paper's formula, evaluated with mpmath") {
  const auto [x, real, imaginary] = GENERATE(table<double, double, double>({
      {-50, 1.118423097202839, -0.5242033960282917},
      {-7.5, -1.141424211391996, 0.7445112112885955},
      {-1, -0.323905232096089, -1.202617116715795},
      {0, 0, -std::sqrt(pi) / 2},
      {0.5, 0.04159230886241269, -0.9898023937196797},
      {2.25, 1.648873965476938, 0.2182806985647676},
      {6, -1.084444980119803, 0.08035467258845721},
      {20, -1.155699351351147, 0.3421807433762255},
      {50, -1.118423097202839, -0.5242033960282917},
  }));
  CHECK(std::abs(fresnel_solution(x).value - Complex(real, imaginary)) < 1e-11);
}

TEST_CASE("the Airy solution decays as 1/x on one side, and is an outgoing wave on the other") {
  for (const double x : {-50.0, -1e4}) {
    CHECK(std::abs(airy_solution(x).value * x - 1.0) < 2.1 / std::pow(-x, 3));
  }
  const double x = 50;
  const Complex wave = -std::polar(std::sqrt(pi / std::sqrt(x)), 2 * std::pow(x, 1.5) / 3 + pi / 4);
  // The next term of the asymptotic series is 5/48 x^(−3/2) = 2.9e-4.
  CHECK(std::abs((airy_solution(x).value - 1 / x) / wave - 1.0) < 3.2e-4);
}

TEST_CASE("each resonant solution obeys its own differential equation") {
  const std::string kind = GENERATE("radial", "breathing", "corrugation");
  const Case setup = load_case("polytropic", {"forcing.kind=" + kind, "forcing.frequency=0.8"});
  const Column column(setup);
  for (const ModeShare& share : principal_shares(setup)) {
    const Resonance resonance = resonance_of(setup, column, share);
    const double step = 3e-4 * resonance.length();
    for (const double x : {-9.0, -2.5, -1e-4, 0.4, 3.0, 9.0}) {
      CAPTURE(kind, to_string(share.name), x);
      const double distance = x * resonance.length();
      const StandardSolution y = resonance.at(distance);
      const Complex slope = derivative([&](double at) { return resonance.at(at).value; }, distance, step);
      const Complex curvature = derivative([&](double at) { return resonance.at(at).slope; }, distance, step);
      const double weight = resonance.kind == Resonance::Kind::fresnel ? distance : 1;
      CHECK(std::abs(slope - weight * y.slope) < 1e-8 * std::abs(resonance.scale() / resonance.length()));
      CHECK(std::abs((resonance.c1 * distance * y.value + resonance.c2 * curvature) / resonance.c3 - 1.0) <
            1e-8);
    }
  }
}

TEST_CASE("the fluxes of the solutions are the closed forms of Appendix B") {
  // In an isothermal disc Σ = √(2π) ρ_c H and ∫ρz² dz = ΣH².
  const double frequency = GENERATE(1.0, 0.6);
  const auto flux_over_closed_form = [&](const std::string& kind, std::size_t mode, double side) {
    const Case setup = load_case("isothermal", {"forcing.kind=" + kind, "grid.scale_heights=10",
                                                "forcing.frequency=" + std::to_string(frequency)});
    const double radius = std::cbrt((kind == "breathing" ? 8.0 / 3 : 1) / (frequency * frequency));
    const double height = 0.1 * radius;
    const double surface_density = std::sqrt(2 * pi) * Equilibrium(setup).midplane_density(radius) * height;
    const double acceleration = kind == "breathing" ? height / std::pow(radius, 3) : 1 / (radius * radius);
    const double closed_form = std::pow(pi * radius * acceleration, 2) * surface_density / (3 * frequency);
    return distant_flux(resonance_of(setup, Column(setup), principal_shares(setup).at(mode)), side) /
           closed_form;
  };
  CHECK_THAT(flux_over_closed_form("breathing", 0, 1), WithinAbs(1, 1e-8));
  CHECK_THAT(flux_over_closed_form("breathing", 0, -1), WithinAbs(0, 1e-8));
  CHECK_THAT(flux_over_closed_form("corrugation", 0, 1), WithinAbs(0.5, 1e-8));
  CHECK_THAT(flux_over_closed_form("corrugation", 1, -1), WithinAbs(-0.5, 1e-8));
  // The wall at 10 H cuts 8e-6 from the f mode's energy. The paper gives the r mode's share as 6.0%.
  CHECK_THAT(flux_over_closed_form("radial", 0, 1), WithinAbs(std::sqrt(5.0) / 3, 1e-5));
  CHECK_THAT(flux_over_closed_form("radial", 1, -1), WithinAbs(-0.060, 5e-4));
}

TEST_CASE("the coefficients of an isothermal disc have closed forms") {
  const auto length = [](const std::string& kind) {
    const Case setup = load_case("isothermal", {"forcing.kind=" + kind, "disc.gamma=1.4"});
    const Resonance resonance = resonance_of(setup, Column(setup), principal_shares(setup).front());
    return resonance.length() / resonance.radius;
  };
  // λ = 1/γ; ∫(γp + z ∂p/∂z)²/ρ dz = (γ² − 2γ + 3) Σ Ω⁴H⁴; ∫(∂p/∂z)²/ρ dz = Σ Ω⁴H².
  CHECK_THAT(length("radial"), WithinRel(std::cbrt(0.01 * 1.4 / 3), 1e-8));
  CHECK_THAT(length("breathing"), WithinRel(std::cbrt(0.01 * (1.96 - 2.8 + 3) / (3 * 1.4 * 2.4)), 1e-8));
  CHECK_THAT(length("corrugation"), WithinRel(std::sqrt(0.1 / 3), 1e-8));
}
