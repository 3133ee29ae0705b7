#pragma once

#include <optional>

#include <nlohmann/json.hpp>

#include "linear/commands/command.hpp"

namespace discwave {

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

}  // namespace discwave
