// The report of `discwave grade`.
#pragma once

#include <filesystem>

#include "compare/grade/grade.hpp"
#include "compare/report/page.hpp"

namespace discwave {

/// A row for each run: its grid, error, order and outcome, and our solver's error and order.
[[nodiscard]] PageTable grade_table(const Grade& grade);

/// Writes report.html and its figures into `folder`, and returns the page's path. Throws IoError.
std::filesystem::path write_grade(const std::filesystem::path& folder, const Grade& grade,
                                  const Monitor& monitor = {});

}  // namespace discwave
