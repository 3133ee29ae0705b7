// The report of `discwave converge`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compare/convergence/convergence.hpp"
#include "compare/report/figure.hpp"

namespace discwave {

struct FailedRun {
  std::string label;
  std::string failure;
};

struct ConvergenceReport {
  std::string name;  ///< users' text
  std::vector<Convergence> ladders;
  std::vector<FailedRun> failures;

  /// The verdict that every ladder shares; else `undecided`.
  [[nodiscard]] Dissipation verdict() const;
};

[[nodiscard]] Figure profiles_figure(const Convergence& ladder);
/// These two have no panels if the ladder has nothing to show. The maps are read from the rungs' files.
[[nodiscard]] Figure errors_figure(const Convergence& ladder);
[[nodiscard]] Figure ladder_maps_figure(const Convergence& ladder);

/// Writes report.html and its figures into `folder`, and returns the page's path. Throws IoError.
std::filesystem::path write_convergence(const std::filesystem::path& folder, const ConvergenceReport& report,
                                        const Monitor& monitor = {});

}  // namespace discwave
