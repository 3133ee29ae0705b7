#include <fmt/format.h>

#include <charconv>

#include <nlohmann/json.hpp>

#include "linear/commands/command.hpp"
#include "linear/io/errors.hpp"
#include "nonlinear/run/benchmark.hpp"
#include "nonlinear/scheme/instruction_set.hpp"

namespace discwave {
namespace {

void read_zones(const std::string& text, BenchmarkSettings& settings) {
  const char* end = text.data() + text.size();
  const auto first = std::from_chars(text.data(), end, settings.radial_zones);
  if (first.ec == std::errc() && first.ptr != end &&
      std::string_view("xX,").find(*first.ptr) != std::string::npos) {
    const auto second = std::from_chars(first.ptr + 1, end, settings.polar_zones);
    if (second.ec == std::errc() && second.ptr == end) return;
  }
  throw InputError(fmt::format("--zones: \"{}\" is not of the form 1000x183", text));
}

Outcome bench(const Arguments& arguments, const Monitor&) {
  BenchmarkSettings settings{.threads = arguments.has("--threads") ? arguments.threads() : 1,
                             .ranks = Ranks::world()};
  if (const auto zones = arguments.text("--zones")) read_zones(*zones, settings);
  if (const auto name = arguments.text("--instruction-set")) use_instruction_set(*name);
  settings.seconds = arguments.number("--seconds").value_or(settings.seconds);
  if (settings.seconds <= 0 || settings.seconds > 3600)
    throw InputError("--seconds: give more than 0 and at most 3600");
  settings.ranks.require_same("the options", fmt::format("--zones {}x{} --seconds {}", settings.radial_zones,
                                                         settings.polar_zones, settings.seconds));

  const Throughput speed = measure_throughput(settings);
  const ArithmeticLimit limit = measure_arithmetic();
  const int cores = speed.threads * settings.ranks.count();
  const double share = speed.zone_cycles_per_second * divisions_per_zone / (cores * limit.divisions);
  return {.text = fmt::format("{:.1f} million zone-cycles a second\n"
                              "  {} × {} zones, {} steps, {}, {} rank(s) of {} thread(s)\n"
                              "  {:.0f}% of the limit set by the scheme's {} divisions a zone\n"
                              "  one core does {:.2g} divisions or {:.2g} multiply-adds a second\n",
                              speed.zone_cycles_per_second / 1e6, settings.radial_zones, settings.polar_zones,
                              speed.steps, instruction_set(), settings.ranks.count(), speed.threads,
                              100 * share, divisions_per_zone, limit.divisions, limit.multiply_adds),
          .json = json_text({{"zone_cycles_per_second", speed.zone_cycles_per_second},
                             {"instruction_set", instruction_set()},
                             {"instruction_sets", instruction_sets()},
                             {"zones", {settings.radial_zones, settings.polar_zones}},
                             {"steps", speed.steps},
                             {"threads", speed.threads},
                             {"ranks", settings.ranks.count()},
                             {"divisions_per_second", limit.divisions},
                             {"multiply_adds_per_second", limit.multiply_adds},
                             {"share_of_division_limit", share}})};
}

}  // namespace

Command bench_command() {
  using Kind = Option::Kind;
  return {.name = "bench",
          .summary = "Time whole steps of the solver: full wedge, one global step, no output",
          .example = "discwave bench --zones 500x91 --threads 2",
          .options = {{"--zones", "radial and polar zones (default: 1000x183)", Kind::value, "NxM"},
                      {"--threads", "how many threads each rank uses (default: 1)", Kind::value, "N"},
                      {"--seconds", "about how long to measure (default: 2)", Kind::value, "S"},
                      {"--instruction-set", "AVX-512, AVX2, SSE4, NEON or portable (default: the best here)",
                       Kind::value, "NAME"}},
          .run = bench,
          .distributed = true};
}

}  // namespace discwave
