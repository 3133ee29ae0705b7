// The solver under test. Checks reach it only through here, so that a test can hand them a faulty one and see
// them fail.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "linear/response/response.hpp"
#include "nonlinear/diagnostics/result.hpp"

namespace discwave {

class Bench {
 public:
  using Solver = std::function<RunResult(const Case&)>;

  /// `solver` runs the disc cases; the shock tube and its like are solved with `scheme`.
  explicit Bench(Solver solver, const SchemeSettings& scheme = load_case("isothermal").scheme)
      : solver_(std::move(solver)), scheme_(scheme) {}

  /// Each is computed once, however many checks ask for it.
  [[nodiscard]] const RunResult& run(const Case& setup);
  [[nodiscard]] const Response& response(const Case& setup);

  /// For a run that no other check needs, and which is therefore not kept.
  [[nodiscard]] RunResult run_once(const Case& setup) const { return solver_(setup); }

  [[nodiscard]] const SchemeSettings& scheme() const { return scheme_; }

 private:
  Solver solver_;
  SchemeSettings scheme_;
  std::map<std::string, RunResult> runs_;
  std::map<std::string, Response> responses_;
};

}  // namespace discwave
