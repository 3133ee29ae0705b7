// A weak wave under uniform drag settles to the global response on the whole grid. So the difference between
// the two is a result's true error, and its limit on ever finer grids is 0.
#pragma once

#include <optional>
#include <string>

#include "compare/measures/measures.hpp"
#include "linear/response/response.hpp"

namespace discwave {

/// Why the global response is not the exact answer to a case that gives A₀; empty if it is.
[[nodiscard]] std::string why_no_benchmark(const Case& setup);

/// Whether it is the exact answer to the case of this result.
[[nodiscard]] bool is_benchmark(const RunResult& result);

/// Where the response solves its case as it stands: for the built-in benchmarks, from wall to wall.
[[nodiscard]] Interval benchmark_range(const Response& response);

/// The greatest error of the flux there, over the response's peak flux. None unless `is_benchmark`.
[[nodiscard]] std::optional<double> benchmark_error(const RunResult& result, const Response& response);

/// The order that two errors show, where the finer grid has `refinement` times the zones in each direction.
/// None if either is 0.
[[nodiscard]] std::optional<double> pairwise_order(double coarse, double fine, double refinement);

}  // namespace discwave
