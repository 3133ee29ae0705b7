#include <fmt/format.h>

#include "compare/commands/check_json.hpp"
#include "compare/commands/reporting.hpp"
#include "compare/report/comparison.hpp"
#include "compare/report/wave_panels.hpp"
#include "compare/study/cache.hpp"
#include "compare/study/schedule.hpp"
#include "linear/case/keys.hpp"
#include "linear/io/built_in.hpp"
#include "nonlinear/run/result_file.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

struct Subject {
  std::filesystem::path folder;
  std::filesystem::path file;
  RunResult result;
  bool reused = true;
};

Subject given_result(const Arguments& arguments, const std::filesystem::path& file) {
  for (const char* option : {"--set", "--force"}) {
    if (arguments.has(option))
      throw InputError(
          fmt::format("{} applies to a case, but {} is a finished result", option, file.string()));
  }
  Subject subject{.file = file, .result = read_result(file)};
  require_flux_profile(subject.result);
  subject.folder = arguments.output(subject.result.setup, "-report");
  require_report_folder(subject.folder);
  return subject;
}

Subject computed_result(const Arguments& arguments, const Monitor& monitor) {
  const Case setup = arguments.setup();
  Subject subject{.folder = arguments.output(setup, "-report")};
  const Plan plan = plan_study(sweep_study(setup).members, subject.folder, arguments.threads());
  require_report_folder(subject.folder);

  if (arguments.has("--force")) {
    subject.file = RunCache(subject.folder).result_path(setup);
    subject.result = run_case(setup, subject.file, {.threads = arguments.threads(), .force = true}, monitor);
    subject.reused = false;
  } else {
    const StudyRun run = run_study(plan, monitor).front();
    if (!run.finished()) throw NumericalError(run.failure);
    if (run.reused) monitor.note("reusing the finished run " + run.result.string());
    subject.file = run.result;
    subject.result = read_result(run.result);
    subject.reused = run.reused;
  }
  subject.result.setup.name = setup.name;  // the run may have been made under another
  return subject;
}

Json to_json(const std::optional<Interval>& range) { return range ? Json{range->from, range->to} : Json(); }

Json theory_json(const Theory& theory) {
  if (!theory.forecast) return {};
  const Forecast& forecast = *theory.forecast;
  Json modes = Json::array();
  for (const auto& [track, window] : forecast.modes) {
    Json limits = Json::array();
    for (const Limit& limit : window.limits)
      limits.push_back({{"name", limit.name}, {"radius", limit.radius}, {"description", limit.description}});
    modes.push_back({{"name", to_string(track.share.name)},
                     {"direction", to_string(track.share.direction)},
                     {"fraction", track.share.fraction},
                     {"window", to_json(window.range)},
                     {"reason", window.reason},
                     {"limits", limits}});
  }
  return {{"resonance_radius", forecast.outward().track.resonance},
          {"launched_flux", forecast.total_flux},
          {"shock_radius", forecast.shock ? Json(forecast.shock->radius) : Json()},
          {"shock_cause", forecast.shock ? Json(to_string(forecast.shock->cause)) : Json()},
          {"response_error_estimate", theory.response ? Json(theory.response->error_estimate()) : Json()},
          {"modes", modes}};
}

Json report_json(const Subject& subject, const Theory& theory, const Agreement& agreement) {
  Json checks = Json::array();
  for (const Check& check : agreement.checks) checks.push_back(check_json(check));
  Json not_judged = Json::array();
  for (const NotJudged& check : agreement.not_judged)
    not_judged.push_back({{"name", check.name}, {"reason", check.reason}});
  const RunResult& result = subject.result;
  return {
      {"name", result.setup.name},
      {"passed", agreement.passed()},
      {"verdict", to_string(agreement.verdict)},
      {"summary", agreement.summary},
      {"flux_ratio", or_null(agreement.flux_ratio)},
      {"flux_window", to_json(agreement.flux_window)},
      {"dissipation_radius", or_null(agreement.dissipation_radius)},
      {"half_flux_radius", or_null(agreement.half_flux_radius)},
      {"grid_cutoff", or_null(agreement.grid_cutoff)},
      {"response_range", to_json(agreement.response_range)},
      {"response_flux_error", or_null(agreement.response_flux_error)},
      {"response_mach_difference", or_null(agreement.response_mach_difference)},
      {"wkb_mach_difference", or_null(agreement.wkb_mach_difference)},
      {"amplitude", result.summary.amplitude},
      {"resonant_mach", result.profiles.midplane_mach.empty() ? Json() : Json(result.summary.resonant_mach)},
      {"checks", checks},
      {"not_judged", not_judged},
      {"warnings", agreement.warnings},
      {"theory", theory_json(theory)},
      {"result", subject.file.string()},
      {"reused", subject.reused},
      {"report", (subject.folder / "report.html").string()},
      {"program_version", program_version()},
      {"case", Json::parse(discwave::to_json(result.setup))}};
}

std::string report_text(const Subject& subject, const Agreement& agreement) {
  std::string text = fmt::format("{}: {}\n\n", to_string(agreement.verdict), agreement.summary);
  for (const Check& check : agreement.checks) {
    text +=
        fmt::format("  {:<11}{:<20}{:<11.4g}expected {:.4g} ± {:.2g}\n", check.passed ? "passed" : "FAILED",
                    check.name, check.measured, check.expected, check.tolerance);
  }
  for (const NotJudged& check : agreement.not_judged)
    text += fmt::format("  not judged {:<20}{}\n", check.name, check.reason);
  const auto& window = agreement.flux_window;
  text += fmt::format("\nflux window         {}\n",
                      window ? fmt::format("{:.3g} < r < {:.3g}", window->from, window->to) : "none");
  text += fmt::format("dissipation radius  {}\nhalf-flux radius    {}\n",
                      shown(agreement.dissipation_radius, 3), shown(agreement.half_flux_radius, 3));
  return text + fmt::format("report              {}\n", (subject.folder / "report.html").string());
}

Outcome compare(const Arguments& arguments, const Monitor& monitor) {
  const std::string what = arguments.text("CASE").value_or("");
  const Subject subject =
      names_a_result(what) ? given_result(arguments, what) : computed_result(arguments, monitor);
  const Theory theory = linear_theory(subject.result, interruptible(monitor));
  const Agreement agreement = assess(subject.result, theory);
  for (const std::string& warning : agreement.warnings) monitor.warn(warning);

  const std::string json = json_text(report_json(subject, theory, agreement));
  write_comparison(subject.folder, {subject.result, theory, agreement}, monitor);
  write_file(subject.folder / "report.json", json);
  return {report_text(subject, agreement), json, agreement.passed()};
}

}  // namespace

Command compare_command() {
  Option subject = case_option();
  subject.help += "; or a result of `run` or `import`";
  Option force = force_option();
  force.help = "run the case again, even if DIR holds a finished run of it";
  return {.name = "compare",
          .summary = "Run a case, hold it against linear theory and write a report",
          .example = "discwave compare polytropic -o polytropic-report",
          .options = {subject, set_option(),
                      output_option("DIR", "the folder for the run and the report (default: NAME-report)"),
                      threads_option(), force},
          .run = compare,
          .resumable = true};
}

}  // namespace discwave
