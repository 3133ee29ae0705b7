// The whole spectrum of one parity at one frequency, by a method independent of shooting. The elements of
// spectral_elements.hpp are split until the modes asked for are smooth on each. The problem is then solved at
// a higher degree, and only the eigenvalues on which the two solutions agree are kept.
#pragma once

#include <vector>

#include "linear/disc/column.hpp"
#include "linear/modes/mode_name.hpp"

namespace discwave {

struct SpectrumOptions {
  int lowest_index = -3;    ///< the p or r modes down to this `phase_index` are resolved
  int highest_index = 3;    ///< and the g modes up to this one, if there are any
  double tolerance = 1e-9;  ///< on the error of λ, over the greater of |λ| and 1
  int max_unknowns = 1600;  ///< the time grows as the cube of this
};

struct Estimate {
  double value = 0;
  double error = 0;
};

struct SpectralMode {
  ModeName name;
  Estimate lambda;
  Estimate overlap_squared;  ///< the square of `Mode::overlap`
};

struct Spectrum {
  std::vector<SpectralMode> modes;  ///< every converged eigenvalue, asked for or not, by rising λ
  int rejected = 0;                 ///< how many eigenvalues of the matrix had not converged
  /// Sums of `overlap_squared` over all j < 0 and all j > 0. They converge long before their last terms do.
  Estimate overlap_below_f;
  Estimate overlap_above_f;

  /// The mode on the branch of `name`, or null if it does not exist or did not converge.
  [[nodiscard]] const SpectralMode* find(const ModeName& name) const;
};

/// Takes some tens of milliseconds for the lowest orders, and up to some seconds for order 50.
[[nodiscard]] Spectrum spectrum_at_frequency(const Column& column, double frequency, Parity parity,
                                             const SpectrumOptions& options = {});

}  // namespace discwave
