#include "compare/forecast/window.hpp"

#include <cmath>
#include <functional>
#include <numbers>

#include "compare/measures/structure.hpp"
#include "linear/disc/equilibrium.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;
using std::numbers::pi;

namespace {

using Function = std::function<double(double)>;

RunResult result_with(const Function& flux, const Function& heating) {
  RunResult result{.setup = load_case("polytropic")};
  result.profiles.radius = sample_radii(result.setup);
  for (const double radius : result.profiles.radius) {
    result.profiles.flux.push_back(flux(radius));
    result.profiles.dissipation.push_back(heating(radius));
  }
  return result;
}

double bump(double radius, double centre) { return std::exp(-std::pow((radius - centre) / 0.1, 2)); }

Track outward_track(const Case& setup, double amplitude) {
  return follow_mode(setup, principal_shares(setup).front(), amplitude);
}

Window window_of(const std::vector<std::string>& overrides, const std::optional<Shock>& shock = {}) {
  const Case setup = load_case("polytropic", overrides);
  return flux_window(setup, outward_track(setup, 1.5e-5), shock);
}

double midpoint_integral(const Function& integrand, double from, double to) {
  constexpr int steps = 4000;
  double sum = 0;
  for (int step = 0; step < steps; ++step) sum += integrand(std::lerp(from, to, (step + 0.5) / steps));
  return sum * (to - from) / steps;
}

/// kH of the two-dimensional wave, ω² = Ω² + c²k², for γ = 5/3.
double plane_wavenumber(double radius) { return std::sqrt(0.6 * (std::pow(radius, 3) - 1)); }

}  // namespace

TEST_CASE("a profile is straight between its points") {
  const std::vector<double> x{0, 1, 3};
  const std::vector<double> y{0, 2, -4};
  CHECK(value_at(x, y, 2) == -1);
  CHECK(integral_over(x, y, {0.5, 2}) == 0.75 + 0.5);
  CHECK(greatest_over(x, y, {0, 3}) == 4);
  CHECK(first_reaching(x, y, 1) == 0.5);
  CHECK_FALSE(first_reaching(x, y, 3));
}

TEST_CASE("the dissipation radius ignores heating inside the resonance and in the outer taper") {
  const auto none = [](double) { return 0.0; };
  const auto result =
      result_with(none, [](double r) { return 5 * bump(r, 0.7) + bump(r, 1.9) + 5 * bump(r, 3.04); });
  CHECK_THAT(dissipation_radius(result).value(), WithinAbs(1.9, 1e-4));
  CHECK_FALSE(dissipation_radius(result_with(none, none)));
}

TEST_CASE("the dissipation radius does not jump between rival summits of one hump") {
  const auto none = [](double) { return 0.0; };
  const auto radius_with = [&](double second_height, double floor) {
    const auto summit = [](double r, double place, double height) {
      return height - 100 * std::pow(r - place, 2);
    };
    const auto heating = [&](double r) {
      return std::max({summit(r, 1.5, 1), summit(r, 1.8, second_height), r > 1.5 && r < 1.8 ? floor : 0});
    };
    return dissipation_radius(result_with(none, heating)).value();
  };
  // A summit's height is that of its best zone, which lies up to 1% below the parabola's vertex.
  CHECK_THAT(radius_with(0.999, 0.7), WithinAbs(1.65, 0.005));
  CHECK_THAT(radius_with(1.001, 0.7), WithinAbs(1.65, 0.005));
  CHECK_THAT(radius_with(5.0 / 6, 0.7), WithinAbs((4 * 1.5 + 1.8) / 5, 0.005));
  CHECK_THAT(radius_with(0.65, 0.6), WithinAbs(1.5, 1e-9));  // a shoulder is no rival
  CHECK_THAT(radius_with(0.9, 0.6), WithinAbs(1.5, 1e-9));   // two humps, and not the valley between
}

TEST_CASE("the predicted loss of the isothermal fe wave to the sponge bounds that of the global response") {
  // The response's flux over 3.6 < r < 5 is 1.3% lower with the sponge at 1e-5 than at 1e-8, and 3.6% at
  // 1e-4.
  const auto loss = [](const std::string& sponge) {
    const Track track = outward_track(load_case("isothermal", {"atmosphere.sponge=" + sponge}), 6.6e-5);
    return track.at(track.sponge_loss, 4.3);
  };
  // A limit of the window must err on the safe side. Without the gap to the g modes it errs tenfold.
  for (const auto& [sponge, found] : {std::pair("1e-5", 0.013), std::pair("1e-4", 0.036)}) {
    CHECK(loss(sponge) > found);
    CHECK(loss(sponge) < 3 * found);
  }
}

TEST_CASE("the flux falls where it stays down, not in the trough of a ripple") {
  const auto flux = [](double r) { return (1 - 0.7 * bump(r, 1.4)) * (1 - std::tanh(10 * (r - 2.2))) / 2; };
  CHECK_THAT(fall_radius(result_with(flux, flux), 0.5).value(), WithinAbs(2.2, 1e-4));
  CHECK_FALSE(fall_radius(result_with(flux, flux), 2));
  CHECK_FALSE(fall_radius(result_with([](double r) { return r < 3.5 ? 1 : 0; }, flux), 0.5));
}

TEST_CASE("the wavenumber is read from the phase of the pressure") {
  RunResult wave{.setup = load_case("isothermal", {"grid.zones=[200, 9]"})};
  wave.profiles.radius = sample_radii(wave.setup);
  wave.theta = sample_angles(wave.setup);
  wave.first_harmonic.pressure = ComplexField(200, 9);
  for (std::size_t row = 0; row < 200; ++row) {
    for (auto& value : wave.first_harmonic.pressure.row(row))
      value = std::polar(1.0, -30 * std::log(wave.profiles.radius[row]));
  }
  for (const double wavenumber : measured_wavenumber(wave))
    REQUIRE_THAT(wavenumber, WithinRel(30 * 0.1, 1e-10));
}

TEST_CASE("the track of the isothermal fe mode follows the two-dimensional wave") {
  const Case setup = load_case("isothermal", {"grid.zones=250", "grid.scale_heights=2", "scheme.drag=0.01"});
  const Track track = outward_track(setup, 1e-6);
  const auto phase_to = [](double radius) {
    return midpoint_integral([](double r) { return plane_wavenumber(r) / (0.1 * r); }, 1, radius);
  };
  CHECK_THAT(phase_to(ripple_crest(track, 0).value()), WithinAbs(0.75 * pi, 0.02));
  CHECK_THAT(phase_to(ripple_crest(track, 3).value()), WithinAbs(6.75 * pi, 0.05));
  CHECK_THAT(plane_wavenumber(grid_cutoff(track, setup).value()) * std::log(13 / 0.35) / 250 / 0.1,
             WithinRel(2, 2e-3));
  CHECK_THAT(track.at(track.drag_loss, 4), WithinRel(0.01 * 2 / 3 * plane_wavenumber(4) / 0.1, 2e-3));

  // u_R = u exp(z²/5H²) in gas of density ρ_c exp(−z²/2H²), and the flux is πR v_g ∫ρ u_R² dz.
  const double squares = midpoint_integral([](double z) { return std::exp(-0.1 * z * z); }, -2, 2);
  const double cubes = midpoint_integral([](double z) { return std::exp(0.1 * z * z); }, -2, 2);
  const Equilibrium disc(setup);
  const auto loss_rate = [&](double r) {
    const double wavenumber = plane_wavenumber(r) / (0.1 * r);
    const double group_velocity = 5.0 / 3 * 0.01 / r * wavenumber;
    const double speed =
        std::sqrt(track.flux / (pi * r * group_velocity * disc.midplane_density(r) * 0.1 * r * squares));
    const double zone = r * std::log(13 / 0.35) / 250;
    return 4 / (3 * pi) * setup.scheme.q_visc * zone * zone * std::pow(wavenumber, 3) * speed * cubes /
           squares / group_velocity;
  };
  CHECK_THAT(track.at(track.viscous_loss, 4), WithinRel(midpoint_integral(loss_rate, 1, 4), 0.03));
}

TEST_CASE("the window spans whole ripples and ends before its first limit") {
  const Case setup = load_case("polytropic");
  const Track track = outward_track(setup, 1.5e-5);
  const Window window = flux_window(setup, track, {});
  const Interval range = window.range.value();
  // The first maximum of ∫Ai lies at the first zero of Ai, 2.338, in units of (ε²/3λ)^⅓ from the resonance.
  CHECK_THAT(range.from - 1, WithinRel(2.338 * std::cbrt(0.01 / (3 * track.share.lambda)), 0.1));
  CHECK_THAT(track.at(track.phase, range.to) - track.at(track.phase, range.from),
             WithinRel(2 * pi * window.ripples, 1e-9));
  CHECK(range.to <= window.limits.front().radius);
  CHECK(ripple_crest(track, window.ripples + 1).value() > window.limits.front().radius);
  CHECK(window_of({"grid.zones=1156"}).range.value().to > range.to);
}

TEST_CASE("where no whole ripple is sound there is no window, and the reason is given") {
  const auto no_window = [](const Window& window, const std::string& cause) {
    CHECK_FALSE(window.range);
    CHECK_THAT(window.reason, ContainsSubstring(cause));
  };
  no_window(window_of({}, Shock{1.5, Shock::Cause::channelling}), "shock");
  no_window(window_of({"scheme.drag=0.1"}), "drag");
  no_window(window_of({"grid.zones=[40, 183]", "scheme.q_visc=0"}), "six radial zones");
  no_window(window_of({"grid.zones=[578, 91]"}), "factor e a zone");
  no_window(window_of({"scheme.linear_viscosity=1"}), "viscosity");
  no_window(window_of({"atmosphere.sponge=0.3"}), "sponge");
  no_window(window_of({"disc.outer_radius=1.6"}), "taper");
  no_window(window_of({"grid.radius=[0.6, 2.2]"}), "reflection from the outer damping layer");
  no_window(window_of({"grid.radius=[0.6, 1.8]", "boundary.damping_width=[0.1, 0]"}), "outer wall");
  no_window(window_of({"time.settle_periods=6"}), "arrived");
}

TEST_CASE("a resonance outside the grid is refused") {
  CHECK_THROWS_WITH(
      outward_track(load_case("polytropic", {"forcing.amplitude=1e-5", "forcing.frequency=5"}), 1e-5),
      ContainsSubstring("outside the grid"));
}
