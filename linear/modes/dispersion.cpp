#include "linear/modes/dispersion.hpp"

#include <algorithm>

#include "linear/io/table.hpp"

namespace discwave {

std::vector<Branch> dispersion_branches(const Column& column, std::span<const ModeName> names,
                                        std::span<const double> wavenumbers, const Monitor& monitor) {
  std::vector<Branch> branches;
  for (const ModeName& name : names) {
    monitor.progress("dispersion", static_cast<double>(branches.size()) / static_cast<double>(names.size()));
    Branch& branch = branches.emplace_back(Branch{name});
    for (const double wavenumber : wavenumbers) {
      try {
        branch.points.push_back(mode_at_wavenumber(column, name, wavenumber,
                                                   branch.points.empty() ? nullptr : &branch.points.back()));
      } catch (const NoSuchMode& absence) {
        if (branch.gap.empty()) branch.gap = absence.what();
      }
    }
  }
  monitor.progress("dispersion", 1);
  return branches;
}

std::string dispersion_table(const std::vector<Branch>& branches) {
  const bool damped = std::ranges::any_of(branches, [](const Branch& branch) {
    return std::ranges::any_of(branch.points, [](const Mode& mode) { return mode.damping_rate != 0; });
  });
  const auto row = [&](std::vector<CsvCell> cells) {
    if (!damped) cells.pop_back();
    return csv_row(cells);
  };
  std::string table = row({"mode", "wavenumber", "frequency", "lambda", "group_velocity", "frequency_error",
                           "lambda_error", "group_velocity_error", "damping_rate"});
  for (const Branch& branch : branches) {
    for (const Mode& mode : branch.points) {
      table += row({to_string(mode.name), mode.wavenumber, mode.frequency, mode.lambda, mode.group_velocity,
                    mode.error.frequency, mode.error.lambda, mode.error.group_velocity, mode.damping_rate});
    }
  }
  return table;
}

}  // namespace discwave
