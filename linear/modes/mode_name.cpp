#include "linear/modes/mode_name.hpp"

#include <charconv>

#include <fmt/format.h>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

constexpr std::string_view family_letters = "fprg";

}  // namespace

ModeName parse_mode_name(std::string_view text) {
  const auto refuse = [&] {
    return InputError(
        fmt::format("\"{}\" is not a mode: write fe, fo, or a family (p, r, g), an order from 1 to {} and a "
                    "parity (e, o), "
                    "as in p1e",
                    text, max_mode_order));
  };
  if (text.size() < 2) throw refuse();
  const std::size_t family = family_letters.find(text.front());
  if (family == std::string_view::npos) throw refuse();
  ModeName name{static_cast<Family>(family), 0, text.back() == 'e' ? Parity::even : Parity::odd};
  std::from_chars(text.data() + 1, text.data() + text.size() - 1, name.order);
  const bool in_range = name.family == Family::f || (name.order >= 1 && name.order <= max_mode_order);
  if (!in_range || to_string(name) != text) throw refuse();
  return name;
}

std::string to_string(Family family) { return {family_letters[static_cast<std::size_t>(family)]}; }

std::string to_string(const ModeName& name) {
  return to_string(name.family) + (name.family == Family::f ? "" : std::to_string(name.order)) +
         (name.parity == Parity::even ? "e" : "o");
}

std::vector<ModeName> mode_names(int order) {
  std::vector<ModeName> names{{Family::f, 0, Parity::even}, {Family::f, 0, Parity::odd}};
  for (const Family family : {Family::p, Family::r, Family::g}) {
    // Each family in the order of its branches; that of the r modes starts with an odd one.
    const Parity first = family == Family::r ? Parity::odd : Parity::even;
    const Parity second = family == Family::r ? Parity::even : Parity::odd;
    for (int n = 1; n <= order; ++n) {
      names.push_back({family, n, first});
      names.push_back({family, n, second});
    }
  }
  return names;
}

int phase_index(const ModeName& name) {
  if (name.family == Family::f) return 0;
  if (name.family == Family::g) return name.order;
  return name.family == Family::r && name.parity == Parity::odd ? 1 - name.order : -name.order;
}

ModeName branch_name(int index, Parity parity, double frequency) {
  if (index > 0) return {Family::g, index, parity};
  const int inertial_order = parity == Parity::odd ? 1 - index : -index;
  if (frequency <= 1 && inertial_order > 0) return {Family::r, inertial_order, parity};
  return {index == 0 ? Family::f : Family::p, -index, parity};
}

}  // namespace discwave
