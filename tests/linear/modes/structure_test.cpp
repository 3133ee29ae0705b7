#include <numbers>

#include "linear/modes/eigenfunction.hpp"
#include "linear/modes/unbounded_isothermal.hpp"
#include "linear/resonance/fractions.hpp"
#include "tests/linear/modes/columns.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;
using namespace discwave::test;
using std::numbers::pi;

namespace {

constexpr int intervals = 2000;

std::vector<ModeSample> wall_to_wall(const Column& column, const Mode& mode) {
  std::vector<double> heights;
  for (int i = 0; i <= intervals; ++i) heights.push_back(column.wall() * (2.0 * i / intervals - 1));
  return eigenfunction(column, mode, heights);
}

/// Simpson's rule over those samples.
double integral(const Column& column, const std::function<double(std::size_t)>& integrand) {
  double sum = integrand(0) + integrand(intervals);
  for (int i = 1; i < intervals; ++i) sum += (i % 2 == 1 ? 4 : 2) * integrand(i);
  return sum * 2 * column.wall() / intervals / 3;
}

}  // namespace

TEST_CASE("the isothermal column has Gaussian moments") {
  const Column::Moments moments = isothermal_column(1.4, GENERATE(10.0, 1000.0)).moments();
  CHECK_THAT(moments.surface_density, WithinRel(std::sqrt(2 * pi), 1e-12));
  CHECK_THAT(moments.second_moment, WithinRel(std::sqrt(2 * pi), 1e-12));
  CHECK_THAT(moments.breathing, WithinRel(std::sqrt(2 * pi) * (1.4 * 1.4 - 2 * 1.4 + 3), 1e-12));
}

TEST_CASE("a column is in hydrostatic balance, and N is what its entropy gives") {
  const Column column =
      GENERATE(standard_polytrope(), tabulated_column([](double z) { return 3 - 2 / (1 + z * z); }, 3, 9));
  const double z = GENERATE(-0.4, 1.0, 2.5);
  const auto log_pressure = [&](double at) {
    return column.at(at).log_density + std::log(column.at(at).temperature);
  };
  const double step = 1e-5;
  const double pressure_gradient = (log_pressure(z + step) - log_pressure(z - step)) / (2 * step);
  const double density_gradient =
      (column.at(z + step).log_density - column.at(z - step).log_density) / (2 * step);
  CHECK_THAT(pressure_gradient * column.at(z).temperature, WithinRel(-z, 1e-7));
  CHECK_THAT(column.at(z).buoyancy_squared,
             WithinAbs(z * (pressure_gradient / column.gamma() - density_gradient), 1e-6));
}

TEST_CASE("a table of the polytrope's temperature gives the polytrope's modes") {
  const Column model = polytropic_column(5.0 / 3, 1.5, 100, 3);
  const double unit = std::sqrt(model.at(0).temperature);  // the table's H is the mid-plane scale height
  const Column table =
      tabulated_column([&](double z) { return 77 * model.at(z * unit).temperature; }, 3 / unit, 400);
  const char* name = GENERATE("fe", "p1e", "g1o");
  CHECK_THAT(at_frequency(table, name, 2).wavenumber / unit,
             WithinRel(at_frequency(model, name, 2).wavenumber, 1e-6));
}

TEST_CASE("a table's temperature does not overshoot at a step") {
  const Column column = tabulated_column([](double z) { return z < 2.5 ? 1 : 100; }, 5, 6);
  for (const double z : column.samples()) {
    CHECK(column.at(z).temperature >= 1);
    CHECK(column.at(z).temperature <= 100 * (1 + 1e-15));
  }
}

TEST_CASE("convective instability is reported exactly where gamma < 1 + 1/n") {
  CHECK_THAT(polytropic_column(1.6, 1.5, 1e8, 3).convective_instability().value_or(""),
             ContainsSubstring("convectively unstable"));
  CHECK_FALSE(polytropic_column(5.0 / 3, 1.5, 1e8, 3).convective_instability());
  CHECK_FALSE(isothermal_column(1, 8).convective_instability());
  CHECK(tabulated_column([](double z) { return 1 - 0.3 * z * z; }, 1.5, 20).convective_instability());
}

TEST_CASE("a table that GSL would abort on is refused") {
  DiscSettings disc{
      .model = DiscModel::table, .gamma = 1.4, .table_height = {0, 1, 1}, .table_temperature = {1, 1, 1}};
  CHECK_THROWS_WITH(Column(disc, 1), ContainsSubstring("row 3"));
  disc.table_height = {0, 1, 2};
  CHECK_THROWS_WITH(Column(disc, 3), ContainsSubstring("above the table's last row"));
}

TEST_CASE("the isothermal f mode is horizontal, and grows as exp((gamma - 1) z^2 / 2 gamma)") {
  const Column column = isothermal_column(5.0 / 3, 8);
  const std::vector<double> heights{0, 7.5, -3, 3, 9};
  const std::vector<ModeSample> samples = eigenfunction(column, at_frequency(column, "fe", 2), heights);
  for (std::size_t i = 1; i < 4; ++i) {
    CHECK_THAT(samples[i].wave.velocity_r.real() / samples[0].wave.velocity_r.real(),
               WithinRel(std::exp(heights[i] * heights[i] / 5), 1e-8));
    CHECK(std::abs(samples[i].weighted.velocity_z) < 1e-10);
  }
  CHECK(samples[4].y2 == 0);
}

TEST_CASE("eigenfunctions solve the linearised equations of motion, continuity and energy") {
  const Column column = standard_polytrope();
  const Mode mode = at_wavenumber(column, GENERATE("fe", "fo", "p2e", "r1e", "r2o"), 4);
  const double z = GENERATE(-0.7, 0.3, 1.1);
  const double step = 1e-5;
  const std::vector<ModeSample> near = eigenfunction(column, mode, std::vector{z - step, z, z + step});
  const Perturbation& wave = near[1].wave;
  const Column::Gas gas = near[1].gas;
  const double density = std::exp(gas.log_density);
  const std::complex<double> by_time(0, -mode.frequency);
  const std::complex<double> by_radius(0, mode.wavenumber);
  const auto pressure_gradient = (near[2].wave.pressure - near[0].wave.pressure) / (2 * step);
  const auto divergence =
      by_radius * wave.velocity_r + (near[2].wave.velocity_z - near[0].wave.velocity_z) / (2 * step);
  const double small = 1e-5 * (std::abs(wave.velocity_r) + std::abs(wave.velocity_z));  // of the differences
  CHECK(std::abs(by_time * wave.velocity_r - 2.0 * wave.velocity_phi + by_radius * wave.pressure / density) <
        small);
  CHECK(std::abs(by_time * wave.velocity_phi + 0.5 * wave.velocity_r) < small);
  CHECK(std::abs(by_time * wave.velocity_z + (pressure_gradient + z * wave.density) / density) < small);
  CHECK(std::abs(by_time * wave.density / density + gas.density_gradient * wave.velocity_z + divergence) <
        small);
  CHECK(std::abs(by_time * wave.pressure / density - z * wave.velocity_z + gas.sound_squared * divergence) <
        small);
}

TEST_CASE("a wave of unit kinetic integral carries its group velocity as flux") {
  const Column column = standard_polytrope();
  const Mode mode = at_wavenumber(column, GENERATE("fe", "fo", "p1e", "r1o", "g1e"), GENERATE(0.0, 20.0));
  const std::vector<ModeSample> samples = wall_to_wall(column, mode);
  const auto kinetic = [&](std::size_t i) {
    return std::norm(samples[i].weighted.velocity_r) + std::norm(samples[i].weighted.velocity_z);
  };
  const auto flux = [&](std::size_t i) {
    return (samples[i].weighted.pressure * samples[i].weighted.velocity_r).real();
  };
  CHECK_THAT(integral(column, kinetic), WithinRel(1, 1e-7));
  CHECK_THAT(integral(column, flux), WithinAbs(mode.group_velocity, 1e-7));
}

TEST_CASE("the modes of one frequency are orthonormal") {
  const Column column = polytropic_column(1.4, 3, 30, 5);
  const auto first = wall_to_wall(column, at_frequency(column, "fe", 1.5));
  const auto other = wall_to_wall(column, at_frequency(column, GENERATE("p1e", "g2e"), 1.5));
  CHECK_THAT(integral(column, [&](std::size_t i) { return first[i].y2 * other[i].y2; }), WithinAbs(0, 1e-7));
  CHECK_THAT(integral(column, [&](std::size_t i) { return other[i].y2 * other[i].y2; }), WithinRel(1, 1e-7));
}

TEST_CASE("the isothermal f mode carries sqrt(gamma (2 - gamma)) of the flux") {
  const double gamma = GENERATE(1.0, 1.2, 1.4, 5.0 / 3);
  const Column column = isothermal_column(gamma, 20);
  CHECK_THAT(flux_fraction(column, lindblad_mode(column, {})),
             WithinRel(std::sqrt(gamma * (2 - gamma)), 1e-9));
}

TEST_CASE("the shares of the isothermal r modes match the closed form") {
  const double gamma = GENERATE(1.1, 5.0 / 3);
  const Shares shares = lindblad_shares(isothermal_column(gamma, 14));
  for (const ModeShare& share : shares.modes) {
    if (share.name.family != Family::r) continue;
    CHECK_THAT(share.fraction, WithinAbs(unbounded_isothermal_fraction(gamma, share.name), 1e-9));
    CHECK(share.direction == Direction::inward);
  }
  CHECK_THAT(shares.families.r, WithinAbs(unbounded_isothermal_r_share(gamma), 1e-7));
}

TEST_CASE("the shares sum to 1 in any column, and the listed g modes are those that shooting finds") {
  const Column column = GENERATE(polytropic_column(1.2, 1, 100, 5), isothermal_column(2.5, 4),
                                 tabulated_column([](double z) { return 1 + z * z / 4; }, 6, 13));
  const Shares shares = lindblad_shares(column);
  CHECK_THAT(shares.sum, WithinAbs(1, sum_rule_tolerance));
  const ModeShare& last = shares.modes.back();
  REQUIRE(last.name.family == Family::g);
  CHECK_THAT(last.fraction, WithinAbs(flux_fraction(column, lindblad_mode(column, last.name)), 1e-8));
}

TEST_CASE("the total fluxes are those of Appendix B, at any frequency") {
  // Between edges at 0.01 and 1000 the tapers are 1, so ρ_c = 1.01 R^(−3/2).
  const auto flux = [](const std::string& kind) {
    return launched_flux(
        load_case("isothermal", {"disc.inner_radius=0.01", "disc.outer_radius=1000", "disc.outer_width=1",
                                 "forcing.frequency=0.125", "forcing.kind=" + kind}));
  };
  const auto surface_density = [](double radius) {
    return 1.01 * std::pow(radius, -1.5) * std::sqrt(2 * pi) * 0.1 * radius;
  };
  const double lindblad = pi * pi * std::pow(4.0, 2 - 4) * surface_density(4) / (3 * 0.125);
  CHECK_THAT(flux("radial"), WithinRel(lindblad, 1e-11));
  CHECK_THAT(flux("corrugation"), WithinRel(lindblad, 1e-11));
  const double radius = 4 * std::cbrt(8.0 / 3);
  CHECK_THAT(flux("breathing"), WithinRel(pi * pi * std::pow(radius, 2 - 6) * surface_density(radius) *
                                              std::pow(0.1 * radius, 2) / (3 * 0.125),
                                          1e-11));
  CHECK_THROWS_WITH(flux("none"), ContainsSubstring("forcing.kind"));
}

TEST_CASE("the share of fe rises with optical depth, from the isothermal value to the paper's 98.3%") {
  const Case setup = load_case("polytropic");
  double share = share_at_optical_depth(setup, 2.667).fe.fraction;
  CHECK_THAT(share, WithinAbs(std::sqrt(5.0) / 3, 1e-4));
  for (const double depth : {3.0, 10.0, 300.0, 25000.0}) {
    const double next = share_at_optical_depth(setup, depth).fe.fraction;
    CHECK(next > share);
    share = next;
  }
  CHECK_THAT(share, WithinAbs(0.983, 5e-4));
}
