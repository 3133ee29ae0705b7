// A simulation's gas and clock as a file holds them: at the root of a checkpoint, or in a group of a result.
#pragma once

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

/// Writes the attempt's clock and gas into `group`, which is "" for the file's root. All ranks call it, and
/// the root has the `file`. One field is gathered at a time.
void write_state(Hdf5Writer* file, const std::string& group, const Attempt& attempt);

/// The dataset of a Quantity, with its leading stroke.
[[nodiscard]] std::string saved_name(int quantity);

/// 0, 1, 2 and so on, for an axis.
[[nodiscard]] std::vector<double> counting(std::size_t size);

/// What `write_result` writes, into a file that the caller commits.
void write_result_into(Hdf5Writer& file, const RunResult& result);

}  // namespace discwave
