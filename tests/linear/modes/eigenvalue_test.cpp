#include <random>
#include <thread>

#include "linear/modes/cross_check.hpp"
#include "linear/modes/dispersion.hpp"
#include "linear/modes/spectrum.hpp"
#include "linear/modes/unbounded_isothermal.hpp"
#include "tests/linear/modes/columns.hpp"
#include "tests/support/catch.hpp"

using namespace discwave;
using namespace discwave::test;

TEST_CASE("mode names read back, and anything else is refused") {
  for (const ModeName& name : mode_names(12)) CHECK(parse_mode_name(to_string(name)) == name);
  const std::string text = GENERATE("", "f", "f1e", "p0e", "pe", "p1", "p-1e", "p01e", "q1e", "p1x", "p201e",
                                    "p99999999999999999999e");
  CHECK_THROWS_WITH(parse_mode_name(text), ContainsSubstring("an order from 1 to 200"));
}

TEST_CASE("below the orbital frequency fo, p1e, p1o and p2e continue as r1o, r1e, r2o and r2e") {
  const auto [above, below] = GENERATE(
      table<std::string, std::string>({{"fo", "r1o"}, {"p1e", "r1e"}, {"p1o", "r2o"}, {"p2e", "r2e"}}));
  const ModeName name = parse_mode_name(above);
  CHECK(to_string(branch_name(phase_index(name), name.parity, 0.5)) == below);
  CHECK(phase_index(parse_mode_name(below)) == phase_index(name));
}

TEST_CASE("the closed form solves the isothermal dispersion relation of Lubow & Pringle") {
  const double gamma = GENERATE(1.0, 1.4, 1.9);
  const double frequency = GENERATE(0.3, 1.0, 4.0);
  const auto [name, nodes] =
      GENERATE(table<const char*, int>({{"fo", 0}, {"p1e", 1}, {"r2o", 2}, {"p4e", 7}}));
  const double lambda = unbounded_isothermal_lambda(gamma, parse_mode_name(name), frequency);
  CHECK_THAT(0.5 - 1 / gamma - (lambda - 1 / gamma) * frequency * frequency,
             WithinRel((2 * nodes + 1) * std::sqrt(0.25 - lambda * (gamma - 1) / gamma), 1e-11));
}

TEST_CASE("isothermal modes match the closed form, within the error that they report") {
  const double gamma = GENERATE(1.0, 1.4, 5.0 / 3);
  const double frequency = GENERATE(0.1, 1.0, 3.0);
  const ModeName name = parse_mode_name(GENERATE("fe", "fo", "p1e", "p3o"));
  const Mode mode = mode_at_frequency(isothermal_column(gamma, 20), name, frequency);
  const double exact = unbounded_isothermal_lambda(gamma, name, frequency);
  CAPTURE(gamma, frequency, to_string(name));
  CHECK_THAT(mode.lambda, WithinAbs(exact, mode.error.lambda));
  CHECK(mode.error.lambda < 1e-8 * std::max(1.0, std::abs(exact)));
}

TEST_CASE("order 50 and kH = 50 match the closed form") {
  const Column column = isothermal_column(1.4, 40);
  const ModeName name = parse_mode_name(GENERATE("p50e", "r50o", "r1e", "fe"));
  const Mode mode = mode_at_wavenumber(column, name, 50);
  const double squared =
      unbounded_isothermal_lambda(1.4, name, mode.frequency) * (std::pow(mode.frequency, 2) - 1);
  CHECK_THAT(std::sqrt(squared), WithinRel(50, 1e-8));
}

TEST_CASE("at k = 0 any column tilts at the orbital frequency and breathes at sqrt(gamma + 1) times it") {
  const Column column = polytropic_column(1.4, 3, 1e4, 4);
  CHECK_THAT(at_wavenumber(column, "fo", 0).frequency, WithinRel(1, 1e-10));
  CHECK_THAT(at_wavenumber(column, "p1e", 0).frequency, WithinRel(std::sqrt(2.4), 1e-10));
  CHECK(at_wavenumber(column, "fe", 0).frequency == 1);
}

TEST_CASE("bending waves leave the hybrid resonance at half the isothermal sound speed") {
  const Column column = isothermal_column(5.0 / 3, 10);
  const double wavenumber = GENERATE(0.0, 1e-12, 5e-7, 2e-6);
  CHECK_THAT(at_wavenumber(column, "fo", wavenumber).group_velocity, WithinAbs(0.5, 1e-5));
  CHECK_THAT(at_wavenumber(column, "r1o", wavenumber).group_velocity, WithinAbs(-0.5, 1e-5));
  CHECK_THAT(at_frequency(column, "r1o", 1).group_velocity, WithinAbs(-0.5, 1e-9));
}

TEST_CASE("the group velocity is the slope of the branch") {
  const Column column = standard_polytrope();
  const char* name = GENERATE("fe", "fo", "p1e", "r1e", "g1e");
  const double step = 1e-4;
  const double slope =
      (at_wavenumber(column, name, 3 + step).frequency - at_wavenumber(column, name, 3 - step).frequency) /
      (2 * step);
  const Mode mode = at_wavenumber(column, name, 3);
  CHECK_THAT(mode.group_velocity, WithinRel(slope, 1e-7));
  CHECK_THAT(at_frequency(column, name, mode.frequency).wavenumber, WithinRel(3, 1e-9));
}

TEST_CASE("shooting and the spectral method agree on random discs") {
  const int seed = GENERATE(range(0, 12));
  std::mt19937_64 random(seed);
  const auto uniform = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
  const double gamma = 1.05 + 0.95 * uniform();
  const double index = 1 + 4 * uniform();
  const double depth = 3 * std::pow(1e8 / 3, uniform());
  const double frequency = 0.1 * std::pow(100, uniform());
  CAPTURE(gamma, index, depth, frequency);
  const CrossCheck check =
      cross_check(polytropic_column(gamma, index, depth, depth < 1000 ? 6 : 3), frequency, 2);
  CHECK(check.compared >= 6);
  CHECK(check.unmatched.empty());
  CHECK(check.difference < 1e-8);
}

TEST_CASE("they agree in a convectively unstable column, and in a table") {
  const Column unstable = polytropic_column(1.1, 1, 1000, 3);
  REQUIRE(unstable.convective_instability());
  const Column table = tabulated_column([](double z) { return 2.5 + 1.5 * std::tanh(2 * z - 6); }, 5, 26);
  for (const Column& column : {unstable, table}) {
    const CrossCheck check = cross_check(column, 0.5, 2);
    CHECK(check.compared == 10);
    CHECK(check.difference < 1e-8);
  }
}

TEST_CASE("the spectral method names order 50 as shooting does") {
  const Column column = polytropic_column(5.0 / 3, 1.5, 10, 6);
  const auto [name, index] = GENERATE(table<const char*, int>({{"p50o", -50}, {"g50o", 50}}));
  const Spectrum spectrum = spectrum_at_frequency(
      column, 2, Parity::odd, {.lowest_index = std::min(index, 0), .highest_index = std::max(index, 0)});
  const SpectralMode* mode = spectrum.find(parse_mode_name(name));
  REQUIRE(mode != nullptr);
  CHECK_THAT(mode->lambda.value, WithinRel(at_frequency(column, name, 2).lambda, 1e-8));
}

TEST_CASE("the spectral method rejects what it cannot resolve, and what it keeps is right") {
  const Spectrum spectrum = spectrum_at_frequency(isothermal_column(1, 20), 2, Parity::even,
                                                  {.lowest_index = -50, .max_unknowns = 100});
  CHECK(spectrum.rejected > 0);
  CHECK(spectrum.find(parse_mode_name("p50e")) == nullptr);
  REQUIRE(spectrum.modes.size() > 3);
  for (const SpectralMode& mode : spectrum.modes) {
    CHECK_THAT(mode.lambda.value,
               WithinAbs(1 + phase_index(mode.name) / 2.0, 1e-8));  // λ = 1 − 2n/ω² for p_n e
  }
}

TEST_CASE("a mode that does not exist or does not travel gets a plain answer") {
  const std::vector<ModeName> names{parse_mode_name("p1e"), parse_mode_name("r1e"), parse_mode_name("g1e")};
  const ModeList list = modes_at_frequency(isothermal_column(1, 10), names, 1.2);
  CHECK(list.modes.empty());
  REQUIRE(list.absent.size() == 3);
  CHECK_THAT(list.absent[0].reason, ContainsSubstring("travels only above 1.41421356"));
  CHECK_THAT(list.absent[1].reason, ContainsSubstring("r modes travel only below"));
  CHECK_THAT(list.absent[2].reason, ContainsSubstring("g1e does not exist"));
  CHECK_THROWS_WITH(at_wavenumber(polytropic_column(1.1, 1, 1000, 3), "r1o", 50),
                    ContainsSubstring("convection makes it grow"));
}

TEST_CASE("a frequency or wavenumber out of range is refused") {
  const double value = GENERATE(-1.0, 1e9, std::nan(""));
  CHECK_THROWS_AS(at_frequency(standard_polytrope(), "fe", value), InputError);
  CHECK_THROWS_AS(at_wavenumber(standard_polytrope(), "fe", value), InputError);
}

TEST_CASE("a misleading nearby mode does not change the answer") {
  const Column column = standard_polytrope();
  const Mode other = at_frequency(column, GENERATE("p1e", "g2e"), 3);
  CHECK_THAT(mode_at_frequency(column, {}, 3, &other).lambda,
             WithinRel(at_frequency(column, "fe", 3).lambda, 1e-10));
}

TEST_CASE("branches keep their order through close approaches") {
  const std::vector<ModeName> names{parse_mode_name("g1e"), parse_mode_name("fe"), parse_mode_name("p1e")};
  const std::vector<double> wavenumbers{1, 10, 20, 25, 30, 35, 40, 50};
  const Column column = standard_polytrope();
  const std::vector<Branch> branches = dispersion_branches(column, names, wavenumbers);
  for (std::size_t i = 0; i < wavenumbers.size(); ++i) {
    CHECK(branches[0].points.at(i).frequency < branches[1].points.at(i).frequency);
    CHECK(branches[1].points.at(i).frequency < branches[2].points.at(i).frequency);
    const Mode& fe = branches[1].points[i];
    const Spectrum spectrum = spectrum_at_frequency(column, fe.frequency, Parity::even, {0, 0});
    REQUIRE(spectrum.find(fe.name) != nullptr);
    CHECK_THAT(fe.lambda, WithinRel(spectrum.find(fe.name)->lambda.value, 1e-8));
  }
}

TEST_CASE("threads that share a column get the same bits") {
  const Column column = tabulated_column([](double z) { return 1 + z * z / 10; }, 5, 11);
  std::vector<double> lambdas(4);
  {
    std::vector<std::thread> threads;
    threads.reserve(lambdas.size());
    for (double& lambda : lambdas)
      threads.emplace_back([&] { lambda = at_frequency(column, "p1e", 3).lambda; });
    for (auto& thread : threads) thread.join();
  }
  CHECK(lambdas == std::vector<double>(4, at_frequency(column, "p1e", 3).lambda));
}
