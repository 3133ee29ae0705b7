// Phase shooting. Put s y₁ = a sin φ and y₂ = a cos φ, with a constant s that makes them alike in size. With
// P = λ − 1/c² and W = ω² − N², the equations of mode.hpp become
//   φ' = A sin 2φ + sP cos²φ − (W/s) sin²φ        (ln a)' = −A cos 2φ + ½ (sP + W/s) sin 2φ
// φ starts from 0 at the wall, and from 0 (even modes) or π/2 (odd) in the mid-plane. The mismatch, φ from
// below minus φ from above, rises with λ, falls with ω², and is jπ at the mode of index j, wherever the two
// shots meet. So no mode can be missed or misnamed.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "linear/disc/column.hpp"
#include "linear/modes/integrator.hpp"
#include "linear/modes/mode_name.hpp"

namespace discwave {

struct Trial {
  double lambda = 0;
  double frequency_squared = 0;
};

/// What two shots tell when they meet. The integrals hold at a mode.
struct Meeting {
  double mismatch = 0;
  double per_lambda = 0;  ///< ∂ mismatch/∂λ
  double lambda_slope = 0;  ///< ∫y₁² dz / ∫y₂² dz, which is −(∂ mismatch/∂ω²)/(∂ mismatch/∂λ)
  double overlap = 0;      ///< as in `Mode`, if the mode is even
  double peak_height = 0;  ///< where a is greatest
  double peak_excess = 0;  ///< ln a there, over its value at the meeting
};

/// y₁ and y₂ at one height, as `log_amplitude` and factors of order 1 or less.
struct ShapePoint {
  double log_amplitude = 0;
  double y1 = 0;
  double y2 = 0;
};

/// Shoots for one parity in one column. Each thread needs its own.
class Shooter {
 public:
  Shooter(const Column& column, Parity parity);

  /// Shoots from both ends to `height`.
  [[nodiscard]] Meeting meet(const Trial& trial, double height, double tolerance);

  /// Where a wave oscillates fastest or decays slowest: a meeting place that costs no shot.
  [[nodiscard]] double likely_height(const Trial& trial) const;

  /// The WKB phase across the layers in which a gravity wave oscillates: about (n − ¼)π at g_n. Costs no
  /// shot.
  [[nodiscard]] double buoyant_phase(const Trial& trial) const;

  /// Where the mode nearest to `trial` lives: the peak of the product of the amplitudes shot across the whole
  /// column from each end. Elsewhere the mismatch is almost a step function.
  [[nodiscard]] double best_height(const Trial& trial);

  /// The mode at `trial`, normalised as in `ModeSample`, at rising `heights` between 0 and the wall.
  [[nodiscard]] std::vector<ShapePoint> shape(const Trial& trial, double meeting_height,
                                              std::span<const double> heights);

 private:
  enum class End { midplane, wall };

  void aim(const Trial& trial, double height);
  void rates(double height, std::span<const double> state, std::span<double> rate) const;
  [[nodiscard]] double starting_height(End end, double meeting_height, double tolerance) const;
  void start(End end, double height, double tolerance);
  /// Integrates on to `height`, stopping at every joint of the column, and calls `visit` after each step.
  void advance(double height, const std::function<void()>& visit);

  Column column_;
  Parity parity_;
  std::vector<Column::Gas> sampled_;  ///< at `column_.samples()`
  Trial trial_;
  double scale_ = 1;  ///< s
  Integrator integrator_;
};

}  // namespace discwave
