#include "nonlinear/scheme/instruction_set.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <cstdint>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "AVX-512";
  if (target == HWY_SCALAR || target == HWY_EMU128) return "portable";
  return hwy::TargetName(target);
}

/// Highway's own list shrinks once a choice is made.
const std::vector<std::int64_t>& available() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

std::int64_t chosen = 0;

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const auto target : available()) names.push_back(name_of(target));
  return names;
}

std::string instruction_set() { return name_of(chosen != 0 ? chosen : available().front()); }

void use_instruction_set(const std::string& name) {
  std::string choices;
  for (const auto target : available()) {
    if (name_of(target) == name) {
      chosen = target;
      hwy::GetChosenTarget().Update(target);
      return;
    }
    choices += (choices.empty() ? "" : ", ") + name_of(target);
  }
  throw InputError(
      fmt::format("the instruction set \"{}\" is not available here; there are: {}", name, choices));
}

}  // namespace discwave
