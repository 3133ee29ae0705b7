// The runs behind the paper's figures, found by what a caption says of them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compare/forecast/window.hpp"
#include "compare/study/schedule.hpp"
#include "linear/io/errors.hpp"

namespace discwave {

/// Runs of a built-in study. What is absent is not asked for.
struct Pick {
  std::string study;
  std::optional<double> mach;
  /// Asks for one run: the one with these radial zones and `q_visc`, or else the nearest on a coarser grid.
  std::optional<int> zones;
  double q_visc = 4;
  std::optional<double> optical_depth;
};

/// The places in `members` of what `pick` asks for.
[[nodiscard]] std::vector<std::size_t> picked(const std::vector<Member>& members, const Pick& pick);

/// A run that a figure or a statement needs has failed, or has not been made.
class MissingRun : public Error {
 public:
  using Error::Error;
};

struct PaperRun {
  Case asked;  ///< with the M_r that was asked for
  std::filesystem::path file;
  RunResult result;  ///< without its fields

  [[nodiscard]] double amplitude() const { return result.summary.amplitude; }
  /// Whether M_r is over 10% from the one asked for. All grids of a panel share one A₀, so a strong wave may
  /// be.
  [[nodiscard]] bool misses_mach() const;
  /// All the flux that thin-disc theory launches at this amplitude.
  [[nodiscard]] double total_flux() const;
  /// Such as "1000×183".
  [[nodiscard]] std::string grid() const;
  /// Reads the result with its fields.
  [[nodiscard]] RunResult whole() const;
};

/// Theory is worked out when first asked for, and kept.
class PaperRuns {
 public:
  /// Reads the profiles of those that are finished.
  explicit PaperRuns(const std::vector<StudyRun>& runs);

  [[nodiscard]] const std::vector<PaperRun>& finished() const { return runs_; }

  /// In the order of their study. Both throw MissingRun if there is none.
  [[nodiscard]] std::vector<const PaperRun*> all(const Pick& pick) const;
  [[nodiscard]] const PaperRun& one(const Pick& pick) const { return *all(pick).front(); }

  [[nodiscard]] const Wave& wave(const PaperRun& run);
  /// The WKB profiles at the run's radii and amplitude.
  [[nodiscard]] Profiles theory(const PaperRun& run);
  /// The mean flux over the window that `discwave compare` would take, over theory's.
  [[nodiscard]] std::optional<double> flux_ratio(const PaperRun& run);

 private:
  std::vector<Member> members_;
  std::vector<PaperRun> runs_;
  std::map<std::string, Wave> waves_;
};

}  // namespace discwave
