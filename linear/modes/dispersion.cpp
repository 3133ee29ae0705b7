#include "linear/modes/dispersion.hpp"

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
  std::string table = csv_row({"mode", "wavenumber", "frequency", "lambda", "group_velocity",
                               "frequency_error", "lambda_error", "group_velocity_error"});
  for (const Branch& branch : branches) {
    for (const Mode& mode : branch.points) {
      table +=
          csv_row({to_string(mode.name), mode.wavenumber, mode.frequency, mode.lambda, mode.group_velocity,
                   mode.error.frequency, mode.error.lambda, mode.error.group_velocity});
    }
  }
  return table;
}

}  // namespace discwave
