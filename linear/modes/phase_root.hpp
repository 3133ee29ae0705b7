// Finds where the phase mismatch is jπ, along a path through the plane of λ and ω².
#pragma once

#include <functional>
#include <optional>

#include "linear/modes/shooting.hpp"

namespace discwave {

/// The largest |λ| that is searched. A mode beyond it has a vertical wavelength far below any disc's physics.
inline constexpr double max_lambda = 1e12;

/// A point of a path, with the rates at which λ and ω² change along it.
struct PathPoint {
  Trial trial;
  Trial rate;
};

/// The mismatch must rise with the path's parameter x, and a change of 1 in x should be a moderate one.
using Path = std::function<PathPoint(double x)>;

struct PhaseRoot {
  double x = 0;
  Meeting meeting;
};

/// A root at two tolerances; their difference estimates the error of `rough`, and so bounds that of `fine`.
struct RootPair {
  PhaseRoot fine;
  PhaseRoot rough;
};

/// Newton's method from `x`, with the shots meeting near `height`. Gives nothing if the start is too poor.
[[nodiscard]] std::optional<RootPair> polish_root(Shooter& shooter, const Path& path, int index, double x,
                                                  double height);

/// Brackets the root from any `x` and polishes it. Gives nothing if it lies beyond `max_lambda`, and throws
/// NumericalError if it does not converge.
[[nodiscard]] std::optional<RootPair> find_root(Shooter& shooter, const Path& path, int index, double x);

}  // namespace discwave
