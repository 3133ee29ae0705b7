// A study: many cases that differ in a few keys. docs/studies.md describes the file.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "linear/case/case.hpp"
#include "linear/io/limits.hpp"

namespace discwave {

inline constexpr std::size_t most_runs_in_a_study = limits::study_runs;

/// A case key, such as "grid.zones", and the values it takes, each as --set would take it.
struct Sweep {
  std::string key;
  std::vector<std::string> values;
};

/// One run of a study.
///
/// A ladder is the members that solve one physical problem: they differ only in [grid], [scheme] (but for
/// `drag`), [boundary], [atmosphere] and [time]. Where they ask for a Mach number they share one A₀.
struct Member {
  std::string
      label;   ///< the settings that tell it from the others, such as "grid.zones=289, scheme.q_visc=4"
  Case setup;  ///< as asked for; it may give `forcing.mach`
  std::size_t ladder = 0;           ///< counted from 0 within the study
  std::optional<Case> calibration;  ///< the coarse case of the ladder on which A₀ is found, if any
};

struct Study {
  std::string name;  ///< users' text, like `title`
  std::string title;
  std::vector<Member> members;  ///< in the order given, the last sweep varying fastest; no two are equal
};

/// Every combination of `sweeps` applied to `base`. Without sweeps that is `base` alone, run as it stands.
/// Throws InputError for a bad key or value, and for more than `most_runs_in_a_study` runs.
[[nodiscard]] Study sweep_study(const Case& base, const std::vector<Sweep>& sweeps = {});

/// Whether `file_or_name` is a built-in study, or a TOML file with a study's keys rather than a case's.
[[nodiscard]] bool is_study(const std::string& file_or_name);

/// Reads a study file or a built-in study. `overrides` ("section.key=VALUE") apply to every member, and may
/// not name a swept key. The members' cases take the study's name. Throws InputError that names the file, the
/// key and the cause.
[[nodiscard]] Study load_study(const std::string& file_or_name,
                               const std::vector<std::string>& overrides = {});

/// The study data/studies/`name`.toml, whatever files the working folder holds. Throws InputError.
[[nodiscard]] Study built_in_study(const std::string& name, const std::vector<std::string>& overrides = {});

/// `study` without the members of more than `zones` radial zones. A ladder that would lose every member keeps
/// its coarsest, reduced to `zones`.
[[nodiscard]] Study with_max_zones(const Study& study, int zones);

}  // namespace discwave
