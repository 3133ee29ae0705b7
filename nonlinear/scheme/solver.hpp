#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "nonlinear/mesh/gas_state.hpp"
#include "nonlinear/mesh/gather.hpp"
#include "nonlinear/scheme/crew.hpp"
#include "nonlinear/scheme/model.hpp"
#include "nonlinear/scheme/step_plan.hpp"
#include "nonlinear/scheme/sweep.hpp"

namespace discwave {

class Backlog;

/// The gas at a point.
struct Primitive {
  double density = 0;
  double pressure = 0;
  double velocity_r = 0;
  double velocity_theta = 0;
  double velocity_phi = 0;
};

/// How a solver is spread over the machine. None of it changes a result.
struct Layout {
  int threads = 1;  ///< on each rank; 0: OMP_NUM_THREADS, or else every core for a lone rank and one for each
                    ///< of several
  Ranks ranks;
  std::vector<double> row_cost;  ///< for sharing the rows among ranks; empty: all cost the same
};

/// Advances a Model in time. With several ranks, all of them call every member, and fields appear on the
/// root.
class Solver {
 public:
  /// The fewest rows that a rank can take.
  static constexpr int narrowest_slab = reach_inward;

  /// Throws InputError if there are too many ranks for the grid.
  explicit Solver(const Model& model, const Layout& layout = {});

  /// Sets the gas from a function of r and latitude (π/2 − θ).
  void fill(const std::function<Primitive(double radius, double latitude)>& gas);

  /// Sets gravity to the exact opposite of the discrete pressure and centrifugal forces in the present gas,
  /// which is at rest. That is the point mass to second order, and keeps the gas at rest to the bit. Until
  /// then there is none. A gas that cools relaxes to the present temperature.
  void hold_at_rest();

  /// That gravity less the point mass's, on the computed columns: along r on each zone's inner face, and
  /// along θ on its first θ-face. It is 0 on the walls.
  [[nodiscard]] std::array<Field, 2> balancing_force() const;

  /// What to record during a beat.
  struct Recording {
    RowObserver* observer = nullptr;  ///< sees the gas at the start of the beat
    RowArray* heating = nullptr;      ///< gathers the viscous heat per unit volume, on `slab().rows`
    /// Called within the beat whenever all rows stand together, so that the clock and state can be saved.
    std::function<void()> pause;
  };

  /// Advances to `end` in one beat. Stops at once, and returns false, if a density or heat is no longer
  /// positive or some row needs a step below `shortest_step`.
  [[nodiscard]] bool advance(double end, const Recording& recording, double shortest_step = 0);

  /// Between beats, with subcycling: now and then moves rows from the ranks that were late to those that
  /// waited, since bands shift with the wave, and cores differ. Returns the rows that this rank had, if any
  /// has moved.
  std::optional<RowRange> rebalance();

  /// Advances to `end` in equal beats. Throws NumericalError if the gas breaks.
  void run_to(double end, int beats = 1);

  /// All that a solver remembers between beats, apart from `raw_state`.
  struct Clock {
    double time = 0;
    std::int64_t steps = 0;  ///< of the innermost row
    std::int64_t row_steps = 0;
    double courant_sum =
        0;  ///< ∫ (greatest rate) dt: the steps that one global step would take, times the Courant number
    std::vector<double> previous_step;
    std::vector<double> rate_squared;  ///< (Courant number / longest step)² of each row
    double within_beat = 0;            ///< at a pause: how far the gas is ahead of `time`
  };
  [[nodiscard]] const Clock& clock() const { return clock_; }

  /// A Quantity as it is stored: staggered in space and time, on the computed columns.
  [[nodiscard]] Field raw_state(int quantity) const { return slab_.gather(state_, quantity); }

  /// Goes on from a saved clock and state. `load` is called on the root.
  void restore(const Clock& clock, const std::function<Field(int quantity)>& load);

  /// The gas on the full wedge, with the velocities brought to the zone centres and to the present time.
  [[nodiscard]] GasState state();

  /// Frees the memory that only further steps and `state` need. The clock and `raw_state` stay.
  void retire() { balance_ = {}; }

  struct Totals {
    double mass;
    double angular_momentum;
  };
  /// On every rank.
  [[nodiscard]] Totals totals() const;

  [[nodiscard]] int threads() const { return crew_.threads(); }
  [[nodiscard]] int most_threads() const { return crew_.most_threads(); }
  [[nodiscard]] const Slab& slab() const { return slab_; }
  [[nodiscard]] const Tables& tables() const { return tables_; }

 private:
  [[nodiscard]] RowRange kicked_rows() const;
  void refresh_ghosts();
  [[nodiscard]] std::vector<Ranks::Parcel> halos_for(int due);
  void trade_halos();
  void step_among_ranks(const Step& step, RowRange rows, int due_next);
  [[nodiscard]] Step step_of(const StepPlan& plan, double beat_start, std::span<double> rate_squared,
                             const Recording& recording);
  void take_step(const Step& step, const Crew::Sequel& sequel = {});
  [[nodiscard]] bool book_step(double beat_start, double fastest_allowed);

  std::vector<RowRange> slabs_;  ///< of every rank
  Slab slab_;
  Tables tables_;
  ForcingSettings forcing_;
  StepPlan plan_;
  Clock clock_;
  RowArray state_;  ///< the slab with its neighbours' nearest rows, and one more for the outer wall's face
  RowArray balance_;
  RowArray band_flux_;
  Crew crew_;
  std::shared_ptr<Backlog> backlog_;  ///< for subcycling on several ranks
  struct {
    int beats = 0;
    double seconds = 0;  ///< without those spent waiting for other ranks
  } since_balancing_;
  StepPlan sequel_plan_;  ///< of a step that begins before the one in `plan_` has ended everywhere
  std::vector<double> sequel_rate_squared_;
};

}  // namespace discwave
