#include <cmath>

#include "linear/case/case.hpp"
#include "linear/case/result_file.hpp"
#include "linear/io/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;

namespace {

constexpr const char* clean_rows = "0,200\n1,150\n2,100\n4,50\n";

/// A case in a folder of its own, with its table beside it.
Case table_case(const std::string& rows, const std::vector<std::string>& overrides = {}) {
  const test::Scratch scratch;
  scratch.write("disc/column.csv", "z,temperature\n" + rows);
  return load_case(scratch.write("disc/mine.toml", "[disc]\nmodel = 'table'\ntable = 'column.csv'\n"),
                   overrides);
}

void check_is_clean_table(const Case& setup) {
  CHECK(setup.disc.table_height == std::vector<double>{0, 1, 2, 4});
  CHECK(setup.disc.table_temperature == std::vector<double>{1, 0.75, 0.5, 0.25});
}

}  // namespace

TEST_CASE("a table starts from the isothermal case, and its last row is the wall") {
  const Case setup = table_case(clean_rows);
  check_is_clean_table(setup);
  CHECK(setup.name == "mine");
  CHECK(setup.disc.table.is_absolute());
  CHECK(setup.disc.outer_radius == 10);
  CHECK(setup.grid.scale_heights == 4);
  CHECK(table_case(clean_rows, {"grid.scale_heights=3"}).grid.scale_heights == 3);
  CHECK(table_case("0,1\n10,1\n20,1\n").grid.scale_heights == 20);
  CHECK_THROWS_WITH(table_case(clean_rows, {"grid.scale_heights=5"}),
                    ContainsSubstring("above the table's last row"));
}

TEST_CASE("rows may fall, lie on either side or on both, and be in any unit") {
  for (const char* rows :
       {"4,50\n2,100\n1,150\n0,200\n", "-4,50\n-2,100\n-1,150\n-0,200\n",
        "-4,50\n-2,100\n-1,150\n4e-16,200\n1,150\n2,100\n4,50\n",
        "0,200\n1,150\n2,100\n4,50\n0,200\n-1,150.01\n-1.5,125\n", "-4,50\n-2,100\n-1,150\n0,200\n1,150\n"}) {
    CAPTURE(rows);
    check_is_clean_table(table_case(rows));
  }
  check_is_clean_table(table_case("0,8\n3e10,6\n6e10,4\n12e10,2\n", {"disc.scale_height=3e10"}));
  check_is_clean_table(parse_case("disc.table_rows = [[4, 1], [2, 2], [1, 3], [0, 4]]", "inline"));
}

TEST_CASE("overrides read a table's file again only for another unit") {
  const test::Scratch scratch;
  const auto path = scratch.write("t.csv", "z,T\n0,200\n2,150\n4,100\n8,50\n");
  const Case setup = parse_case("", "f", {"disc.table=" + path.string(), "disc.scale_height=2"});
  CHECK(with_overrides(setup, {"disc.scale_height=4"}).grid.scale_heights == 2);
  std::filesystem::remove(path);
  const Case softer = with_overrides(setup, {"disc.gamma=1.4"});
  check_is_clean_table(softer);
  CHECK(softer.disc.table == path);
}

TEST_CASE("a table of zone centres is continued to the mid-plane") {
  const Case setup = table_case("-0.5,99.75\n0.5,99.75\n1.5,97.75\n2.5,93.75\n");  // T = 100 − z²
  CHECK(setup.disc.table_height == std::vector{0.0, 0.5, 1.5, 2.5});
  CHECK_THAT(setup.disc.table_temperature.back(), WithinRel(0.9375, 1e-14));
}

TEST_CASE("a table that is no disc is refused") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"0,1\n1,1\n", "at least three heights"},
      {"0,1\n1,0\n2,1\n", "column.csv, line 3: the temperature is 0"},
      {"0,3\n1,2\n1,1.5\n2,1\n", "line 4: z = 1 appears twice"},
      {"-2,1\n-1,2.1\n0,3\n1,2\n2,1\n", "line 3: the temperature is 2.1 at z = -1 but 2 at z = 1"},
      {"2,3\n2.5,2\n3,1\n", "line 2: the table comes no nearer to the mid-plane than z = 2"},
      {"0,3\n1e10,2\n2e10,1\n", "give disc.scale_height"},
      {"0,1e300\n1,1e-300\n2,1\n", "line 3: the temperature differs"},
  };
  for (const auto& [rows, message] : faults) {
    CAPTURE(rows);
    CHECK_THROWS_WITH(table_case(rows), ContainsSubstring(message));
  }
  CHECK_THROWS_WITH(table_case(clean_rows, {"disc.table=lost.csv"}),
                    ContainsSubstring("lost.csv: cannot read"));
}

TEST_CASE("a result holds its whole case, table included") {
  Case setup =
      table_case("0,7\n0.1,6\n0.2,3\n", {"disc.scale_height=0.07"});  // The table's file is gone by now.
  setup.name = "a \"name\" <b>";
  const test::Scratch scratch;
  Hdf5Writer writer(scratch / "a.h5");
  write_header(writer, "wave", setup);
  write_profiles(writer, {.radius = {1, 2}, .flux = {3, -4}});
  writer.commit();

  const Hdf5Reader reader(scratch / "a.h5");
  const Header header = read_header(reader);
  CHECK(header.kind == "wave");
  CHECK(header.setup.name == setup.name);
  CHECK(canonical_text(header.setup) == canonical_text(setup));
  CHECK(with_overrides(header.setup, {"disc.gamma=1.4"}).disc.table_height == setup.disc.table_height);
  CHECK(read_profiles(reader).flux == std::vector<double>{3, -4});
  CHECK(read_profiles(reader).dissipation.empty());
  CHECK(differences(table_case("0,7\n0.1,5\n0.2,3\n", {"disc.scale_height=0.07"}), setup) ==
        std::vector<std::string>{"disc.table_rows: another table"});
}

TEST_CASE("a foreign file, a later format and a value that is not finite are refused") {
  const test::Scratch scratch;
  Hdf5Writer(scratch / "foreign.h5").commit();
  CHECK_THROWS_WITH(read_header(Hdf5Reader(scratch / "foreign.h5")),
                    ContainsSubstring("not one of discwave's"));

  Hdf5Writer later(scratch / "later.h5");
  write_header(later, "run", load_case("polytropic"));
  later.integer_attribute("/", "format_version", format_version + 1);
  CHECK_THROWS_AS(write_profiles(later, {.radius = {1, 2}, .flux = {0, std::nan("")}}), NumericalError);
  later.profile("/profiles/flux", std::vector{0.0, HUGE_VAL}, "/profiles/radius", "flux");
  later.commit();
  const Hdf5Reader reader(scratch / "later.h5");
  CHECK_THROWS_WITH(read_header(reader), ContainsSubstring("has format version"));
  CHECK_THROWS_WITH(read_profiles(reader),
                    ContainsSubstring("/profiles/flux holds a value that is not finite"));
}
