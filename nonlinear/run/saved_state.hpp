// A simulation's gas and clock as a file holds them: at the root of a checkpoint, or in a group of a result.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "linear/io/hdf5.hpp"
#include "nonlinear/run/checkpoint.hpp"

namespace discwave {

/// The group of a result that lets its run be extended.
inline constexpr const char* restart_group = "/restart";

/// The single numbers, in the order in which they travel between ranks and stand in the dataset `numbers`.
namespace saved {
enum Number : int {
  attempt_number,
  amplitude,
  beat,
  cpu_seconds,
  time,
  steps,
  row_steps,
  courant_sum,
  number_count
};
}

struct SavedState {
  /// All ranks call it, and the root gets the fields.
  explicit SavedState(const Attempt& attempt);

  /// `group` is "" for the root.
  void write(Hdf5Writer& file, const std::string& group) const;

  std::array<double, saved::number_count> numbers;
  Solver::Clock clock;
  Grid grid;
  std::array<Field, quantity_count> fields;
};

/// The dataset of a Quantity, with its leading stroke.
[[nodiscard]] std::string saved_name(int quantity);

/// 0, 1, 2 and so on, for an axis.
[[nodiscard]] std::vector<double> counting(std::size_t size);

/// `write_result`, with the state from which the run can go on.
void write_result(const std::filesystem::path& path, const RunResult& result, const SavedState* restart);

}  // namespace discwave
