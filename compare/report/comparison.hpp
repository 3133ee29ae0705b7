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

/// The measure of a benchmark; none for any other case.
[[nodiscard]] std::optional<double> benchmark_error(const Comparison& comparison);

/// The two questions that checks answer.
enum class Question { solver, wave };
[[nodiscard]] Question question_of(const std::string& check);

/// The checks of one question that were not judged, with those that share a reason under one name.
[[nodiscard]] std::vector<NotJudged> unjudged_by_reason(const Agreement& agreement, Question question);

/// "1.2 < r < 1.8", or "none".
[[nodiscard]] std::string shown_range(const std::optional<Interval>& range);

/// Each is absent if the result lacks what it shows.
[[nodiscard]] Figure flux_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> twin_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> mach_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> structure_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> budget_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> maps_figure(const Comparison& comparison);
[[nodiscard]] std::optional<Figure> wavefront_figure(const Comparison& comparison);

/// Writes report.html and its figures into `folder`, and returns the page's path. Throws IoError.
std::filesystem::path write_comparison(const std::filesystem::path& folder, const Comparison& comparison,
                                       const Monitor& monitor = {});

}  // namespace discwave
