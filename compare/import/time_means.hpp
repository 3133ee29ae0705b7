// Means over whole periods (Bate et al. 2002, eqs 5 to 7), gathered one snapshot at a time.
//
// The wave is what is left of each variable without its mean and its steady drift, so that a code which heats
// the disc, or holds it only nearly at rest, shows no false flux. The drift is the difference between the
// means of the earlier and the later periods, in which a periodic wave has no part.
#pragma once

#include <array>
#include <complex>

#include "compare/import/snapshot.hpp"
#include "nonlinear/diagnostics/result.hpp"

namespace discwave {

class TimeMeans {
 public:
  /// The halves of an average; with a single period everything is `later`.
  enum class Part { earlier, later };

  /// `reference` is any snapshot of the series; sums are taken relative to it, so that they keep their
  /// digits.
  TimeMeans(const Snapshot& reference, double reference_time, double gamma, double frequency);

  /// The weights of all snapshots must add up to 1.
  void add(const Snapshot& snapshot, double time, double weight, Part part);

  [[nodiscard]] const Field& energy() const { return energy_; }
  [[nodiscard]] const Field& mach() const { return mach_; }
  /// The mean of v_r′ p′ over one part, which must hold snapshots, or over both.
  [[nodiscard]] Field flux_density(Part part) const;
  [[nodiscard]] Field flux_density() const;
  /// At ω (`order` 1) or 2ω.
  [[nodiscard]] Harmonic harmonic(int order) const;

 private:
  enum Variable { velocity_r, velocity_theta, pressure, variable_count };

  /// Weighted sums over one part.
  struct Sums {
    double weight = 0;
    double time = 0;
    double time_squared = 0;
    std::array<Field, variable_count> value;
    Field product;  ///< v_r p
    Field velocity_time;
    Field pressure_time;
  };

  /// Weighted sums of e^(inωt) times 1, t and each variable.
  struct Projection {
    std::complex<double> constant;
    std::complex<double> time;
    std::array<ComplexField, variable_count> value;
  };

  [[nodiscard]] double drift(Variable variable, std::size_t zone) const;

  Field reference_pressure_;
  double reference_time_;
  double gamma_;
  double frequency_;
  Field energy_;
  Field mach_;
  std::array<Sums, 2> parts_;
  std::array<Projection, 2> projections_;
};

}  // namespace discwave
