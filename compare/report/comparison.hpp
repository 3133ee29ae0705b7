// The report of `discwave compare`.
#pragma once

#include <filesystem>
#include <optional>

#include "compare/agreement/agreement.hpp"
#include "compare/report/figure.hpp"

namespace discwave {

struct Comparison {
  const RunResult& result;
  const Theory& theory;
  const Agreement& agreement;
};

/// Each is absent if the result lacks what it shows.
[[nodiscard]] Figure flux_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> mach_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> structure_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> budget_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> maps_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> wavefront_figure(const Comparison& comparison);

/// Writes report.html and its figures into `folder`, and returns the page's path. Throws IoError.
std::filesystem::path write_comparison(const std::filesystem::path& folder, const Comparison& comparison,
                                       const Monitor& monitor = {});

}  // namespace discwave
