// What the runs say of the paper, and the report that shows it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "compare/reproduce/items.hpp"
#include "compare/reproduce/scorecard.hpp"

namespace discwave {

/// A setting in which our runs differ from the paper's, or which the paper does not give.
struct SettingDifference {
  std::string setting;
  std::string paper;
  std::string ours;
};

/// Those that apply to `runs`, with the values that the runs really have.
[[nodiscard]] std::vector<SettingDifference> setting_differences(const std::vector<PaperRun>& runs);

/// Where the weak polytropic wave ends in one run past the paper, and what takes its energy.
struct Fate {
  std::string grid;
  int zones = 0;
  double sponge = 0;
  std::optional<double> dissipation_radius;
  std::optional<double> half_flux_radius;
  double greatest_mach = 0;  ///< at the energy peak
  /// Shares of all that is lost between r = 1.5 and the disc's outer edge.
  double viscous_share = 0;
  double sponge_share = 0;
  double grid_share = 0;
  double corona = 0;
};

struct Beyond {
  std::vector<Fate> fates;
  std::optional<double> shock_radius;  ///< predicted
  /// Whether the two finest grids of every atmosphere that has the finest grid put the half-flux radius
  /// within 0.05 of each other. None without two grids.
  std::optional<bool> converged;
  std::vector<std::string> conclusions;  ///< sentences
};

/// Throws MissingRun.
[[nodiscard]] Beyond judge_beyond(PaperRuns& runs, const Pick& pick);

struct Reproduction {
  std::vector<Item> items;
  std::vector<StudyRun> runs;
  std::vector<Score> scores;
  std::vector<SettingDifference> settings;
  std::vector<std::string> overrides;  ///< what the user changed in every run
  std::optional<Beyond> beyond;
  double cpu_seconds = 0;  ///< summed over the finished runs, whenever they were made

  [[nodiscard]] std::ptrdiff_t count(Score::Verdict verdict) const;
  [[nodiscard]] std::ptrdiff_t missing_runs() const;
  /// How many statements agree and differ, and what qualifies that.
  [[nodiscard]] std::string headline() const;
  [[nodiscard]] std::string caveats() const;
};

/// Measures every statement that goes with `items`. `finished` holds the finished ones of `runs`.
[[nodiscard]] Reproduction judge(const std::vector<Item>& items, const std::vector<StudyRun>& runs,
                                 PaperRuns& finished, const Monitor& monitor = {});

/// Writes report.html and its figures into `folder`, and returns the page's path. Throws IoError.
std::filesystem::path write_reproduction(const std::filesystem::path& folder,
                                         const Reproduction& reproduction, PaperRuns& finished,
                                         const Monitor& monitor = {});

/// Three significant digits, without an exponent for the numbers of a scorecard; "none" for none.
[[nodiscard]] std::string score_text(std::optional<double> value);
/// "a to b", or one number if they are equal.
[[nodiscard]] std::string range_text(const std::array<double, 2>& range);

}  // namespace discwave
