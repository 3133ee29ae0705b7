#include "linear/io/text.hpp"

#include <bit>
#include <cmath>
#include <random>

#include "linear/io/errors.hpp"
#include "linear/io/toml.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
using namespace std::string_literals;

namespace {

template <class Unit>
std::string encoded(const std::basic_string<Unit>& text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
    }
  }
  return bytes;
}

std::string as_standard(const std::string& toml) { return parse_toml(toml, "file").written(); }

}  // namespace

TEST_CASE("every Unicode encoding decodes alike, with or without its mark") {
  const std::string expected = "z é ε 𝒜\nT\n";
  const bool big_endian = GENERATE(false, true);
  CHECK(decode_text(encoded(u"\uFEFFz é ε 𝒜\r\nT\r\n"s, big_endian), "f") == expected);
  CHECK(decode_text(encoded(u"z é ε 𝒜\nT\n"s, big_endian), "f") == expected);
  CHECK(decode_text(encoded(U"\uFEFFz é ε 𝒜\rT\r"s, big_endian), "f") == expected);
  CHECK(decode_text("\xEF\xBB\xBF" + expected, "f") == expected);
}

TEST_CASE("bytes that are not UTF-8 are read as Latin-1") {
  CHECK(decode_text("# temp\xE9rature, \xB0K, ε", "f") == "# température, °K, ε");
  CHECK(as_utf8("\xC0\xAF") == "À¯");       // overlong
  CHECK(as_utf8("\xED\xB0\xB0") == "í°°");  // a surrogate
  CHECK(as_utf8("\xE2\xB0") == "â°");       // cut short
}

TEST_CASE("files that are not text are named for what they are") {
  CHECK_THROWS_WITH(decode_text("PK\x03\x04...", "a.xlsx"), ContainsSubstring("a.xlsx: this is a workbook"));
  CHECK_THROWS_WITH(decode_text("\x89HDF\r\n", "a.h5"), ContainsSubstring("HDF5"));
  CHECK_THROWS_WITH(decode_text("ab\ncd\0"s, "a"), ContainsSubstring("a, line 2: byte 0x00"));
}

TEST_CASE("reading names a missing file, a folder and a file beyond the limit") {
  const test::Scratch scratch;
  CHECK(read_text(scratch.write("a", "1234"), 4) == "1234");
  CHECK_THROWS_WITH(read_text(scratch / "a", 3), ContainsSubstring("larger than the limit"));
  CHECK_THROWS_WITH(read_text(scratch / "b", 9), ContainsSubstring("No such file"));
  CHECK_THROWS_WITH(read_text(scratch.path(), 9), ContainsSubstring("Is a directory"));
}

TEST_CASE("numbers are read as C, Fortran and word processors write them") {
  const std::vector<std::pair<std::string, double>> good{
      {"1", 1},     {" +.5 ", 0.5},        {"2.", 2},  {"1.0D-3", 1e-3},
      {"1d2", 100}, {"1.5-100", 1.5e-100}, {"−2", -2}, {"1E+02", 100}};
  for (const auto& [text, value] : good) CHECK(parse_number(text) == value);
  for (const char* text :
       {"", "+", "+-1", "1 2", "1e", "1,5", "nan", "inf", "1e999", "0x10", "1.5-2", "10-100"}) {
    CAPTURE(text);
    CHECK_FALSE(parse_number(text));
  }
}

TEST_CASE("a misspelt word finds its neighbour, and a strange one none") {
  const std::vector<std::string> words{"gamma", "beta", "aspect_ratio", "q_visc"};
  CHECK(nearest_word("gama", words) == "gamma");
  CHECK(nearest_word("BTEA", words) == "beta");
  CHECK(nearest_word("aspect", words) == "aspect_ratio");
  CHECK_FALSE(nearest_word("colour", words));
  CHECK(suggestion("colour", {"a", "b"}) == "the choices are a, b");
}

TEST_CASE("an excerpt is one short line of whole characters") {
  CHECK(excerpt("a\n\x1B[0m") == "'a  [0m'");
  CHECK(excerpt(std::string(59, 'a') + "εε") == "'" + std::string(59, 'a') + "…'");
}

TEST_CASE("standard TOML keeps its meaning and its order") {
  CHECK(as_standard("z = 1_000 # a = b\n[t]\nq = 'a # b'\nm = \"\"\"\nx = y\"\"\"\"\nl = [\n 1, # one\n "
                    "[true],\n]\n") ==
        R"({"z" = 1000, "t" = {"q" = "a # b", "m" = "x = y\"", "l" = [1, [true]]}})");
  CHECK(as_standard("[[run]]\na.b = {c = 1, d = [2]}\n[[run]]\n") ==
        R"({"run" = [{"a" = {"b" = {"c" = 1, "d" = [2]}}}, {}]})");
}

TEST_CASE("TOML may hold bare words, loose numbers and any letter case") {
  CHECK(as_standard("A = True\nb = von-neumann # c\nc = 5/3\nd = [.5, 1.0D-3, fe]\ne\u00A0=\u00A0“x”\n") ==
        R"({"a" = true, "b" = "von-neumann", "c" = "5/3", "d" = [0.5, 0.001, "fe"], "e" = "x"})");
  CHECK(parse_toml_value(" run#2.csv ", "s").text == "run#2.csv");
  CHECK(parse_toml_value("5/3", "s").as_number() == 5.0 / 3);
  CHECK_FALSE(parse_toml_value("1/0", "s").as_number());
}

TEST_CASE("broken TOML is refused with its line") {
  CHECK_THROWS_WITH(as_standard("a = 1\n\nb: 2\n"), ContainsSubstring("file, line 3: 'b: 2'"));
  CHECK_THROWS_WITH(as_standard("a = 1\nA = 2\n"), ContainsSubstring("line 2: 'a' is given twice"));
  CHECK_THROWS_WITH(as_standard("\na = \"C:\\data\""), ContainsSubstring("line 2: a backslash"));
  CHECK_THROWS_WITH(as_standard("γ = 1"), ContainsSubstring("line 1: a key cannot hold"));
  CHECK_THROWS_WITH(parse_toml_value("\"a\"\nb = 1", "s"), ContainsSubstring("not one value"));
}

TEST_CASE("deep nesting is refused before it can exhaust the stack") {
  std::string dotted;
  for (int part = 0; part < 100'000; ++part) dotted += "a.";
  CHECK_THROWS_WITH(as_standard(dotted + "a = 1"), ContainsSubstring("nested beyond the limit"));
  CHECK_THROWS_WITH(as_standard("a = " + std::string(100'000, '[')),
                    ContainsSubstring("nested beyond the limit"));
}

TEST_CASE("written numbers and strings read back to the bit") {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const double value =
        trial % 2 == 0 ? std::bit_cast<double>(random()) : std::ldexp(random() % 1000, trial % 80);
    if (!std::isfinite(value)) continue;
    REQUIRE(parse_toml_value(TomlValue::of_number(value).written(), "s").number == value);
  }
  const std::string awkward = "a\"b\\c\n\t\x7F # `é` '";
  CHECK(parse_toml_value(TomlValue::of_text(awkward).written(), "s").text == awkward);
}
