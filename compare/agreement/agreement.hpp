// A result held against linear theory: the thin-disc modes and the global response.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compare/agreement/check.hpp"
#include "compare/agreement/window.hpp"
#include "linear/io/monitor.hpp"
#include "linear/response/response.hpp"
#include "nonlinear/diagnostics/result.hpp"

namespace discwave {

/// A check that theory or the result cannot support. It is neither a pass nor a failure.
struct NotJudged {
  std::string name;
  std::string reason;
};

/// Linear theory for one result. The waves are laid out as results, on the zones of the case.
struct Theory {
  std::optional<Forecast> forecast;
  std::string no_forecast;  ///< why there is none
  std::optional<RunResult> wkb;
  std::optional<Response> response;
  std::string no_response;
  std::optional<RunResult> response_wave;
};

/// Takes some seconds, or about two `with_response` false. What cannot be had is left out, with the reason.
[[nodiscard]] Theory linear_theory(const RunResult& result, const Monitor& monitor = {},
                                   bool with_response = true);

/// Where a result and the global response solve the same problem: between the damping layers, and short of
/// every limit that the response does not share. None unless that takes in the launch zone.
[[nodiscard]] std::optional<Interval> response_range(const RunResult& result, const Forecast& forecast,
                                                     const Response& response);

/// The `flux_error` of a result against the response at the same A₀.
[[nodiscard]] double response_flux_error(const RunResult& result, const Response& response, Interval range);

enum class Verdict {
  passed,
  failed,       ///< a check failed
  inconclusive  ///< none failed, but the flux could not be judged
};

struct Agreement {
  Verdict verdict = Verdict::inconclusive;
  std::string summary;  ///< a sentence or two
  /// Of flux_ratio, response_flux, resonant_mach, mode_flux_NAME, wavenumber, vertical_structure,
  /// peak_height, peak_mach, shock_radius, energy_budget and mass_drift, each is in one of these two.
  std::vector<Check> checks;
  std::vector<NotJudged> not_judged;
  std::vector<std::string> warnings;

  std::optional<double> flux_ratio;
  std::optional<Interval> flux_window;
  std::optional<double> dissipation_radius;
  std::optional<double> half_flux_radius;
  std::optional<double> grid_cutoff;

  std::optional<Interval> response_range;  ///< where the run and the global response solve the same problem
  std::optional<double> response_flux_error;  ///< the `flux_error` there
  /// The r.m.s. difference of the mean Mach number at the energy peak over the window, relative to theory's.
  std::optional<double> wkb_mach_difference;
  std::optional<double> response_mach_difference;

  [[nodiscard]] bool passed() const { return verdict == Verdict::passed; }
  /// Null if the check was not judged.
  [[nodiscard]] const Check* find(const std::string& name) const;
};

/// Quick. `theory` depends only on the case and A₀, so it serves any result that shares them.
[[nodiscard]] Agreement assess(const RunResult& result, const Theory& theory);

[[nodiscard]] std::string to_string(Verdict verdict);

}  // namespace discwave
