// The time averages of Bate et al. (2002, section 3), the harmonics and the energy budget, gathered during a
// run. The gas is sampled at even phases of the forcing, and the viscous heat is added up at every step.
#pragma once

#include <functional>
#include <vector>

#include "nonlinear/diagnostics/result.hpp"
#include "nonlinear/diagnostics/sampling.hpp"
#include "nonlinear/scheme/solver.hpp"

namespace discwave {

class Averages : public RowObserver {
 public:
  static constexpr int samples_per_period = 64;

  /// For `periods` whole periods of the gas in `solver`.
  Averages(const Solver& solver, const ForcingSettings& forcing, int periods);

  /// What the solver is to record during a beat that starts at `time`.
  [[nodiscard]] Solver::Recording recording(double time, bool sampled);

  void observe(const RowView& view) override;

  /// Books the flux of period `index`, counted from 0, once all its samples are in.
  void close_period(int index);

  /// Follows `Solver::rebalance`, which has returned `before`.
  void follow_slab(RowRange before);

  /// Moves the averages into `result` on the root, freeing their memory as it goes.
  void finish(RunResult& result) &&;

  /// The sums so far, for a checkpoint; on the root.
  [[nodiscard]] Field zone_sums(int index) const { return slab_.gather(zones_[index], 0); }
  [[nodiscard]] Field row_sums() const;
  /// The reverse. The loaders are called on the root.
  void restore(const std::function<Field(int index)>& load_zone_sums,
               const std::function<Field()>& load_row_sums);

 private:
  enum RowSum : int { period_flux, total_flux, early_flux, late_flux, work, motion, sponged, row_sum_count };

  [[nodiscard]] Field take_mean(int index, Symmetry symmetry, double scale);
  [[nodiscard]] Harmonic take_harmonic(int first_index);
  void fill_budget(const Field& sums, RunResult& result) const;

  const Slab& slab_;
  const Tables& tables_;
  ForcingSettings forcing_;
  int periods_;
  double time_ = 0;
  double forcing_now_ = 0;
  RowArray solid_angle_;
  std::vector<RowArray> zones_;  ///< by ZoneSum
  RowArray rows_;                ///< one line for each row, by RowSum
};

}  // namespace discwave
