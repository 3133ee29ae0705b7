// Pieces of figures and pages that the reports on results share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compare/forecast/window.hpp"
#include "compare/report/figure.hpp"

namespace discwave {

/// The radial axis of a case's grid: logarithmic if that spans more than a decade.
[[nodiscard]] Axis radius_axis(const Case& setup);

[[nodiscard]] std::vector<double> scaled(std::vector<double> values, double factor);

/// `y` times `factor` against `x`, left out beyond `range`.
[[nodiscard]] Series curve_within(Label label, const std::vector<double>& x, const std::vector<double>& y,
                                  Interval range, double factor = 1);

/// Adds a curve to a panel unless `y` is empty.
void add_curve(Panel& panel, Label label, const std::vector<double>& x, const std::vector<double>& y,
               int colour, std::optional<int> dash = {});

/// One of a result's mean fields over (r, z/H), on a logarithmic scale.
[[nodiscard]] Panel field_panel(const RunResult& result, const Field& field, Label title, Label unit);

/// The terms of a budget that is not empty, with their names.
[[nodiscard]] std::vector<std::pair<std::string, std::vector<double>>> budget_terms(
    const EnergyBudget& budget);

/// Such as "Polytropic disc, H/r = 0.1, γ = 1.667; radial forcing at ω = 1".
[[nodiscard]] std::string describe_problem(const Case& setup);

/// A number to `digits` significant digits, or a dash.
[[nodiscard]] std::string shown(std::optional<double> value, int digits = 4);

}  // namespace discwave
