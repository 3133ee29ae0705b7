#include "linear/case/case.hpp"

#include <fmt/format.h>

#include <cmath>
#include <random>
#include <regex>

#include "linear/case/keys.hpp"
#include "linear/io/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;

namespace {

using Lines = std::vector<std::string>;

Case polytrope(const Lines& overrides = {}) { return load_case("polytropic", overrides); }

}  // namespace

TEST_CASE("the built-in cases are the paper's discs") {
  const Case thick = polytrope();
  CHECK(thick.disc.gamma == 5.0 / 3);
  CHECK(thick.disc.outer_width == 0.1 * 3.0);
  CHECK(thick.grid.radius == std::array{0.6, 4.0});
  CHECK(thick.grid.polar_zones == 183);
  CHECK(thick.forcing.mach == 0.001);
  CHECK_FALSE(thick.forcing.amplitude);
  CHECK(thick.time.settle_periods == 40);

  const Case thin = load_case("Isothermal");
  CHECK(thin.name == "isothermal");
  CHECK(thin.disc.outer_radius == 10);
  CHECK(thin.grid.radius == std::array{0.35, 13.0});
  CHECK(thin.grid.polar_zones == 221);
  for (const auto& name : built_in_cases()) CHECK(load_case(name).name == name);
}

TEST_CASE("the rule for polar zones gives the paper's grids") {
  CHECK(load_case("isothermal", {"grid.zones=1000"}).grid.polar_zones == 441);
  CHECK(polytrope({"grid.zones=1156"}).grid.polar_zones == 365);
  for (const auto& [radial, polar] : {std::pair{250, 45}, {500, 91}, {1000, 183}}) {
    const auto zones = fmt::format("grid.zones={}", radial);
    CHECK(polytrope({zones, "grid.radius=[0.15, 4]", "disc.aspect_ratio=0.05"}).grid.polar_zones == polar);
  }
  CHECK(polytrope({"grid.zones=16", "grid.scale_heights=0.5"}).grid.polar_zones == 3);
  CHECK(polytrope({"grid.zones=[100, 30]"}).grid.polar_zones == 30);
  CHECK(polytrope({"grid.zones=100x30"}).grid.polar_zones == 30);
}

TEST_CASE("beta and optical depth follow from each other") {
  // With n = 1 and β = 1/2 the mid-plane is twice as hot as the atmosphere.
  const double depth = 8.0 / 3 * 16;
  CHECK_THAT(polytrope({"disc.polytropic_index=1", "disc.beta=0.5"}).disc.optical_depth,
             WithinRel(depth, 1e-14));
  CHECK_THAT(polytrope({"disc.polytropic_index=1", "disc.optical_depth=128/3"}).disc.beta,
             WithinRel(0.5, 1e-14));
}

TEST_CASE("auto follows the rest of the case") {
  CHECK(polytrope().grid.scale_heights == 3);
  CHECK(polytrope({"disc.optical_depth=1000"}).grid.scale_heights == 3);
  CHECK(polytrope({"disc.optical_depth=999"}).grid.scale_heights == 6);
  CHECK(load_case("isothermal").grid.scale_heights == 8);
  CHECK(load_case("isothermal", {"disc.aspect_ratio=0.2"}).grid.scale_heights == 5);
  CHECK(polytrope({"disc.aspect_ratio=0.05"}).time.settle_periods == 80);
  CHECK(polytrope({"forcing.kind=breathing"}).grid.mirror);
  CHECK_FALSE(polytrope({"forcing.kind=corrugation"}).grid.mirror);
  CHECK(polytrope({"grid.scale_heights=2", "grid.scale_heights=AUTO"}).grid.scale_heights == 3);
  const Case strong = load_case("isothermal", {"forcing.mach=0.1", "atmosphere.ambient=0"});
  CHECK(strong.atmosphere.ambient == 0);
  CHECK(strong.atmosphere.sponge == 0);
  CHECK(strong.atmosphere.corona == 0);
}

TEST_CASE("a file gives what differs from the built-in case of its model, after the overrides") {
  const std::string file = "[disc]\nbeta = 0.1\nouter_radius = 3.0\n";
  const Case expected = load_case("isothermal", {"disc.outer_radius=3"});
  CHECK(differences(parse_case(file, "f", {"disc.model=isothermal"}), expected).empty());
  CHECK(differences(with_overrides(parse_case(file, "f"), {"disc.model=isothermal"}), expected).empty());
  CHECK(differences(load_case("isothermal", {"disc.model=polytropic"}), polytrope()).empty());
}

TEST_CASE("an override replaces the other key of its pair") {
  const Case driven =
      parse_case("forcing.mach = 0.1\ndisc.optical_depth = 10", "f", {"amplitude=0", "beta=0.01"});
  CHECK(driven.forcing.amplitude == 0.0);
  CHECK_FALSE(driven.forcing.mach);
  CHECK(driven.disc.optical_depth > 2e4);
  CHECK(with_overrides(driven, {"forcing.mach=0.01"}).forcing.amplitude == std::nullopt);
  CHECK_THROWS_WITH(parse_case("[forcing]\nmach = 0.1\namplitude = 1", "f"),
                    "f, line 3: give forcing.mach or forcing.amplitude, not both");
}

TEST_CASE("overriding a case equals loading it with the overrides") {
  const Lines first{"disc.optical_depth=30", "disc.inner_width=0.05", "grid.zones=100"};
  const Lines more{"disc.aspect_ratio=0.05", "disc.polytropic_index=3", "grid.radius=[0.3,3]",
                   "kind=corrugation"};
  Lines all = first;
  all.insert(all.end(), more.begin(), more.end());
  CHECK(to_toml(with_overrides(polytrope(first), more)) == to_toml(polytrope(all)));
}

TEST_CASE("a case given its amplitude keeps its atmosphere") {
  const Case strong = load_case("isothermal", {"forcing.mach=0.1"});
  const Case driven = with_zones(with_amplitude(strong, 1e-9), 500, 221);
  CHECK(differences(driven, strong) ==
        Lines{"forcing.mach: unset, not 0.1", "forcing.amplitude: 1e-09, not unset"});
}

TEST_CASE("a case reads the same however it is typed") {
  const std::string typed =
      "\xEF\xBB\xBF# caf\xE9\r\n[DISC]\r\nModel = Polytropic\r\nAspect-Ratio = \"0.05\"\r\ngamma = 7 / 5\r\n"
      "[Grid]\r\nzones = 100.0\r\nradius = [\"0.5\", 4]\r\nmirror = False\r\n"
      "[scheme]\r\nviscosity = 'Von_Neumann'\r\nsubcycling = \"no\"\r\ndrag = 1.0D-1\r\nlinear_viscosity = "
      "-0.0\r\n";
  CHECK(canonical_text(parse_case(typed, "f")) ==
        canonical_text(
            polytrope({"disc.aspect_ratio=0.05", "disc.gamma=1.4", "grid.zones=100", "grid.radius=[0.5,4.0]",
                       "grid.mirror=false", "scheme.subcycling=false", "scheme.drag=0.1"})));
}

TEST_CASE("a printed case reads back to the bit") {
  std::mt19937 random(2);
  const auto between = [&](const char* key, double least, double most) {
    return fmt::format("{}={}", key,
                       least * std::pow(most / least, std::generate_canonical<double, 53>(random)));
  };
  for (int trial = 0; trial < 40; ++trial) {
    const Case setup = polytrope(
        {between("aspect_ratio", 0.01, 0.3), between("gamma", 1, 2), between("polytropic_index", 1, 5),
         trial % 2 == 0 ? between("beta", 1e-4, 3) : between("optical_depth", 3, 1e8),
         between(trial % 3 == 0 ? "mach" : "amplitude", 1e-8, 0.1), between("inner_radius", 0.1, 0.9)});
    const Case back = parse_case(to_toml(setup), "printed");
    REQUIRE(canonical_text(back) == canonical_text(setup));
    REQUIRE(back.disc.beta == setup.disc.beta);
    REQUIRE(back.disc.optical_depth == setup.disc.optical_depth);
    REQUIRE(back.disc.inner_width == setup.disc.inner_width);
  }
}

TEST_CASE("odd but usable cases are left for the solvers to judge") {
  CHECK(polytrope({"disc.gamma=1"}).disc.gamma == 1);
  CHECK(polytrope({"forcing.ramp_periods=100"}).forcing.ramp_periods == 100);
  CHECK(polytrope({"grid.radius=[2, 4]", "grid.zones=[16, 3]"}).grid.radial_zones == 16);
}

TEST_CASE("a bad override names the key and the cause") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"disc.aspect_ration=0.1", "unknown key 'disc.aspect_ration'; did you mean disc.aspect_ratio?"},
      {"disk.gamma=1.4", "did you mean disc.gamma?"},
      {"grid.q_visc=1", "did you mean scheme.q_visc?"},
      {"time.colour=1", "that section has settle_periods, average_periods"},
      {"disc.gamma", "write section.key=VALUE"},
      {"disc.gamma=", "write section.key=VALUE"},
      {"disc.aspect_ratio=-0.1", "disc.aspect_ratio must be a number from 0.0001 to 1, not '-0.1'"},
      {"disc.aspect_ratio=nan", "not 'nan'"},
      {"disc.aspect_ratio=0,1", "write decimals with a point"},
      {"disc.aspect_ratio=auto", "not 'auto'"},
      {"disc.aspect_ratio=true", "not 'true'"},
      {"disc.gamma=5/0", "not '5/0'"},
      {"disc.optical_depth=2", "from 2.6667"},
      {"disc.model=adiabatic", R"(must be "isothermal", "polytropic", "table" or "layered")"},
      {"disc.model=table", "needs disc.table"},
      {"disc.table=a.csv", "add --set disc.model=table"},
      {"disc.inner_radius=3", "disc.inner_radius = 3 must be less than disc.outer_radius = 3"},
      {"grid.radius=[4, 0.6]", "must rise"},
      {"grid.radius=4", "must be [inner, outer]"},
      {"grid.radius=[0.6, 4", "is not TOML"},
      {"grid.scale_heights=16", "the wedge reaches the axis"},
      {"grid.zones=15", "N_r from 16"},
      {"grid.zones=[100, 2]", "N_θ from 3"},
      {"grid.zones=1e12", "to 100000"},
      {"grid.zones=[100000, 100000]", "limit of 1000000000 zones"},
      {"boundary.damping_width=[1, 1]", "overlap"},
      {"scheme.courant=0.8", "to 0.7"},
      {"scheme.subcycling=2", "true or false"},
      {"time.average_periods=2.5", "a whole number"},
      {"time.average_periods=0", "from 1"},
  };
  for (const auto& [text, message] : faults) {
    CAPTURE(text);
    CHECK_THROWS_AS(polytrope({text}), InputError);
    CHECK_THROWS_WITH(polytrope({text}), ContainsSubstring(message));
  }
  CHECK_THROWS_WITH(polytrope({"forcing.kind=corrugation", "grid.mirror=true"}), ContainsSubstring("is odd"));
  CHECK_THROWS_WITH(polytrope({"beta=1e-100", "polytropic_index=0.1"}), ContainsSubstring("too extreme"));
  CHECK_THROWS_WITH(load_case("isothermal", {"disc.beta=0.1"}), ContainsSubstring("has no effect"));
}

TEST_CASE("a bad file is named, with the line") {
  const test::Scratch scratch;
  CHECK_THROWS_WITH(load_case(scratch.write("a.toml", "[disc]\n\ngama = 1.4\n")),
                    ContainsSubstring("a.toml, line 3: unknown key 'disc.gama'; did you mean disc.gamma?"));
  CHECK_THROWS_WITH(parse_case("gamma = 1.4\n[disc]\ngamma = 1.5", "f"),
                    "f, line 3: disc.gamma is given twice");
  CHECK_THROWS_WITH(load_case(scratch.write("empty.toml", "")), ContainsSubstring("the file is empty"));
  CHECK(differences(load_case(scratch.write("same.toml", "[disc]\n")), polytrope()).empty());
  CHECK_THROWS_WITH(load_case("polytrope"), ContainsSubstring("did you mean polytropic?"));
  CHECK_THROWS_AS(load_case(scratch.path()), InputError);
}

TEST_CASE("the manual lists every key as the schema declares it") {
  const std::string manual = test::contents(test::source_dir() / "docs/cases.md");
  std::string rows;
  for (const auto& key : case_keys()) {
    const std::string fallback = key.fallback.empty() ? "none" : "`" + key.fallback + "`";
    const std::string range = std::regex_replace(std::string(key.range), std::regex("a number from "), "");
    rows += fmt::format("| `{}` | {} | {} | {} |\n", key.name, fallback, range, key.help);
  }
  INFO("docs/cases.md should hold these rows:\n" << rows);
  CHECK(manual.find("|\n" + rows + "\n") != std::string::npos);
}
