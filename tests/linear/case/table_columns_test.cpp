#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "linear/case/case.hpp"
#include "linear/resonance/fractions.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;

namespace {

using Words = std::vector<std::string>;

Case with_table(const test::Scratch& scratch, const std::string& text, Words overrides = {}) {
  overrides.push_back("disc.table=" + scratch.write("t.dat", text).string());
  return parse_case("", "case", overrides);
}

/// 400, 300 and 200 K at 0, 1 and 2 scale heights.
void check_is_the_column(const Case& setup) {
  REQUIRE(setup.disc.table_height.size() == 3);
  for (int row = 0; row < 3; ++row) {
    CHECK_THAT(setup.disc.table_height[row], WithinAbs(row, 1e-9));
    CHECK_THAT(setup.disc.table_temperature[row], WithinAbs(1 - row / 4.0, 1e-9));
  }
}

}  // namespace

TEST_CASE("the names, units and logarithms in a table's header are honoured") {
  const std::vector<std::pair<std::string, Words>> tables{
      {"# t[yr] z Tg\n5 0 400\n5 1 300\n5 2 200\n", {}},
      {"t z Td T_gas\n5 0 1 400\n5 1 1 300\n5 2 1 200\n", {}},
      {"z[AU] Td[K] Tgas[K]\n0 1 400\n3 1 300\n6 1 200\n", {"disc.scale_height=3"}},
      {"z/r,T\n0,400\n0.1,300\n0.2,200\n", {}},
      {"z_over_R,T\n0,400\n0.05,300\n0.1,200\n", {"disc.aspect_ratio=0.05"}},
      {"z/r,T\n0,400\n0.05,300\n0.1,200\n", {"disc.scale_height=0.05"}},
      {"z_over_h,T/T(0)\n0,1\n1,0.75\n2,0.5\n", {}},
      {"z [0.5 H],T [100 K]\n0,4\n2,3\n4,2\n", {}},
      {"z,T [°C]\n0,126.85\n1,26.85\n2,-73.15\n", {}},
      {"z,temperature_degC\n0,126.85\n1,26.85\n2,-73.15\n", {}},
      {"z,T\nH,°C\n0,126.85\n1,26.85\n2,-73.15\n", {}},
      {"# z T\n# [-] [deg_F]\n0 260.33\n1 80.33\n2 -99.67\n", {}},
      {"z,log10(T/K)\n0,2.60205999133\n1,2.47712125472\n2,2.30102999566\n", {}},
      {"Z/H\tlog10(Tgas) [K]\n0\t2.60205999133\n1\t2.47712125472\n2\t2.30102999566\n", {}},
      {"# 1:z(au) 2:Tdust(K) 3:Tgas(K)\n0 1 400\n3 1 300\n6 1 200\n", {"disc.scale_height=3"}},
      {"z,T [dex]\n0,2.60205999133\n1,2.47712125472\n2,2.30102999566\n", {}},
      {"z lnT\n0 5.99146454711\n1 5.70378247466\n2 5.29831736655\n", {}},
      {"z,T_ln\n0,5.99146454711\n1,5.70378247466\n2,5.29831736655\n", {}},
      {"z,log T,T\n0,9,400\n1,9,300\n2,9,200\n", {}},
      {"z/r,z[cm],Tgas[K]\n0,0,400\n0.1,7,300\n0.2,9,200\n", {}},
      {"z/r,z[cm],T\n0,0,400\n7,1e10,300\n9,2e10,200\n",
       {"disc.height_column=z[cm]", "disc.scale_height=1e10"}},
      {"z Tg Td[K]\n0 1 400\n1 1 300\n2 1 200\n", {"disc.temperature_column=td"}},
      {"z,dust_C\n0,126.85\n1,26.85\n2,-73.15\n", {"disc.temperature_column=2"}},
      {"A model\na b c\n400 7 0\n300 7 1\n200 7 2\n", {"disc.height_column=3", "disc.temperature_column=1"}},
      {"400 7 0\n300 7 1\n200 7 2\n", {"disc.height_column=3", "disc.temperature_column=1"}},
  };
  for (const auto& [text, overrides] : tables) {
    CAPTURE(text);
    const Case setup = with_table({}, text, overrides);
    check_is_the_column(setup);
    check_is_the_column(parse_case(to_toml(setup), "printed"));
  }
}

// Read as bare heights and temperatures, these tables would give 80.15%, 98.79% and 99.48%.
TEST_CASE("a header's names and units decide the f mode's share") {
  const auto share = [](const std::string& text, const Words& overrides = {}) {
    return 100 * principal_shares(with_table({}, text, overrides)).front().fraction;
  };
  const std::string rows = "0,100\n0.05,95\n0.1,88\n0.2,80\n0.3,80\n";
  CHECK_THAT(share("# t[yr] z Tg\n5 0 100\n5 1 70\n5 2 40\n5 4 40\n"), WithinAbs(96.86, 0.005));
  CHECK_THAT(share("z,T [°C]\n0,100\n1,50\n2,20\n4,20\n"), WithinAbs(85.30, 0.005));
  CHECK_THAT(share("z [AU],T [K]\n" + rows, {"disc.scale_height=0.05"}), WithinAbs(85.22, 0.005));
  CHECK_THAT(share("z/r,T\n" + rows, {"disc.aspect_ratio=0.05"}), WithinAbs(85.22, 0.005));
}

TEST_CASE("a header that cannot be honoured is refused, with the key that settles it") {
  const auto refused = [](const std::string& header, const Words& overrides, const std::string& cause) {
    CAPTURE(header);
    CHECK_THROWS_WITH(with_table({}, header + "\n0,3,3\n1,2,2\n2,1,1\n", overrides),
                      ContainsSubstring("t.dat") && ContainsSubstring(cause));
  };
  for (const char* header : {"z [AU],T,x", "z_cm,T,x", "z (furlong),T,x", "z,T,x\nau,K,g", "z in km,T,x"})
    refused(header, {}, "give disc.scale_height");
  refused("z/H,T,x", {"disc.scale_height=2"}, "in scale heights already");
  for (const char* header : {"z,t [yr],x", "z,T_d,x", "z,T_c,x", "z,t,Td", "z,T,Tg", "z,Td,x"})
    refused(header, {}, "disc.temperature_column");
  refused("z/r,z[cm],T", {"disc.scale_height=2"}, "'z/r' and 'z[cm]'; choose one with disc.height_column");
  refused("z,logT,x", {}, "write log10 or ln");
  refused("z,T,x", {"disc.temperature_column=Tgas"}, "'Tgas'");
  refused("z,T,x", {"disc.temperature_column=1"}, "chosen for two quantities");
}

TEST_CASE("a table is read again when its columns or their unit change") {
  const test::Scratch scratch;
  const Case setup = with_table(scratch, "z/r,Tg,Td\n0,1,400\n0.05,1,300\n0.1,1,200\n");
  CHECK(setup.disc.temperature_column == "Tg");
  const Case dust = with_overrides(setup, {"disc.temperature_column=Td"});
  check_is_the_column(with_overrides(with_overrides(dust, {"disc.gamma=1.4"}), {"disc.aspect_ratio=0.05"}));
}

TEST_CASE("a table of rounded temperatures has every mode of the smooth one") {
  const auto column = [](double rounding) {
    std::string text = "z,T\n";
    for (int row = 0; row <= 333; ++row) {
      const double z = row * 2.0 / 333;
      const double temperature = 20 + 20 * std::pow(std::sin(std::numbers::pi * z / 8), 2) * z * z / 4;
      text += fmt::format("{},{}\n", z, rounding * std::round(temperature / rounding));
    }
    return Column(with_table({}, text));
  };
  const Shares smooth = lindblad_shares(column(1e-12));
  const Shares rounded = lindblad_shares(column(0.1));
  CHECK(rounded.modes.size() == 1 + 6 + 30);
  CHECK_THAT(rounded.sum, WithinAbs(1, sum_rule_tolerance));
  // Rounding moves a temperature by at most 0.25%.
  for (std::size_t mode = 0; mode < 7; ++mode)
    CHECK_THAT(rounded.modes.at(mode).lambda, WithinRel(smooth.modes.at(mode).lambda, 0.01));
}
