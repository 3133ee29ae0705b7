// Which runs a study makes, and which of them share an amplitude.
#include "compare/study/study.hpp"

#include <set>

#include "linear/io/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
using namespace discwave::test;

TEST_CASE("a study runs every combination once, and finds each ladder's amplitude on its coarsest grid") {
  const Study study = sweep_study(load_case("polytropic"), {{"forcing.mach", {"0.01", "0.1"}},
                                                            {"grid.zones", {"200", "100", "200"}},
                                                            {"scheme.q_visc", {"4", "0.5"}}});
  REQUIRE(study.members.size() == 8);
  CHECK(study.members[1].label == "forcing.mach=0.01, grid.zones=200, scheme.q_visc=0.5");
  for (const Member& member : study.members) {
    CHECK(member.ladder == (member.setup.forcing.mach == 0.01 ? 0U : 1U));
    REQUIRE(member.calibration);
    CHECK(member.calibration->grid.radial_zones == 100);
    CHECK(member.calibration->forcing.mach == member.setup.forcing.mach);
  }
}

TEST_CASE("a study file finds its case beside it, and combines its blocks with its sweeps") {
  const Scratch folder;
  folder.write("thin.toml", "[disc]\nmodel = \"isothermal\"\naspect_ratio = 0.05\n");
  const auto file = folder.write("plan.toml", R"(case = "thin.toml"
calibration_zones = 150
sweep.forcing.mach = [0.01, 0.1]
[[runs]]
sweep.grid.zones = [100, [200, 45]]
[[runs]]
set.grid.zones = 400
)");
  REQUIRE(is_study(file));
  CHECK_FALSE(is_study(folder / "thin.toml"));
  const Study study = load_study(file, {"scheme.q_visc=1"});
  REQUIRE(study.members.size() == 6);
  CHECK(study.members[1].setup.grid.polar_zones == 45);
  for (const Member& member : study.members) {
    CHECK(member.setup.disc.aspect_ratio == 0.05);
    CHECK(member.setup.scheme.q_visc == 1);
    REQUIRE(member.calibration);
    CHECK(member.calibration->grid.radial_zones == 200);
  }
}

TEST_CASE("a faulty study is refused with its file and the cause") {
  const Scratch folder;
  const auto refused = [&](const std::string& text, const std::string& cause,
                           const std::vector<std::string>& overrides = {}) {
    const auto file = folder.write("plan.toml", text);
    CHECK_THROWS_WITH(load_study(file, overrides),
                      ContainsSubstring("plan.toml") && ContainsSubstring(cause));
  };
  const std::string start = "case = \"polytropic\"\n";
  refused("sweep.grid.zones = [100]\n", "names its case");
  refused(start + "swep.grid.zones = [100]\n", "sweep");
  refused(start + "sweep.grid.zone = [100]\n", "grid.zones");
  refused(start + "sweep.grid.zones = 100\n", "a sweep is a list");
  refused(start + "sweep.grid.zones = []\n", "no values");
  refused(start + "sweep.disc.aspect_ratio = [0.1, -1]\n", "aspect_ratio");
  refused(start + "sweep.forcing.mach = [0.1]\n", "sweeps forcing.mach", {"forcing.amplitude=1e-5"});
  const std::string eleven = " = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]\n";
  refused(
      start + "[sweep]\nscheme.q_visc" + eleven + "scheme.drag" + eleven + "time.average_periods" + eleven,
      "1331 runs");
}

TEST_CASE("a cap on the zones keeps every ladder") {
  const Study whole = built_in_study("polytropic-fe");
  const Study coarse = with_max_zones(whole, 500);
  CHECK(coarse.members.size() == 8);
  CHECK(coarse.members.front().calibration->grid.radial_zones == 500);

  const Study tiny = with_max_zones(whole, 100);
  std::set<std::size_t> ladders;
  for (const Member& member : tiny.members) {
    ladders.insert(member.ladder);
    CHECK(member.setup.grid.radial_zones == 100);
    CHECK(member.calibration->grid.radial_zones == 100);
  }
  CHECK(ladders.size() == 4);
}
