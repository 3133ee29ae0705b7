// Any bytes, read as a disc table, give an InputError or rows in standard form that read back the same.
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "linear/case/disc_table.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/table.hpp"
#include "linear/io/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace discwave;
  const std::vector<WantedColumn> wanted{{"z"}, {"temperature", {"t"}}, {"density", {}, false}};
  DiscSettings disc{.scale_height = 1};
  try {
    const std::string text = decode_text({reinterpret_cast<const char*>(data), size}, "fuzz");
    if (text != as_utf8(text)) std::abort();
    const Table table = parse_table(text, "fuzz", wanted);
    if (table.lines.empty() || table.columns[1].size() != table.lines.size()) std::abort();
    disc.table_height = table.columns[0];
    disc.table_temperature = table.columns[1];
    load_disc_table(disc, "fuzz");
  } catch (const InputError&) {
    return 0;
  }
  if (disc.table_height.front() != 0 || disc.table_temperature.front() != 1) std::abort();
  if (!std::ranges::is_sorted(disc.table_height)) std::abort();

  const std::vector columns{disc.table_height, disc.table_temperature, {}};
  if (parse_table(csv_text({"z", "temperature"}, columns), "written", wanted).columns != columns)
    std::abort();
  load_disc_table(disc, "again");
  if (disc.table_height != columns[0] || disc.table_temperature != columns[1]) std::abort();
  return 0;
}
