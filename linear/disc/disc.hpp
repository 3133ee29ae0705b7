// The one interface to a disc model. A model gives its temperature and its mid-plane density; in the field of
// a point mass (GM = 1), hydrostatic balance gives the rest:
//   ∂ ln p/∂z = −z/(r³T),        RΩ² = R/r³ + (∂p/∂R)/ρ,        with T = p/ρ.
// `Equilibrium` adds the tapers and the atmosphere to it, and `Column` is its thin limit at one radius.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "linear/case/case.hpp"

namespace discwave {

/// A thin column in units of Ω = H = ρ_c = 1.
struct ColumnProfile {
  struct Level {
    double log_density;       ///< ln(ρ/ρ_c)
    double temperature;       ///< p/ρ
    double density_gradient;  ///< d ln ρ/dz
  };
  std::function<Level(double height)> at;                ///< for z/H ≥ 0
  std::vector<double> joints;                            ///< rising heights between which the gas is smooth
  double top = std::numeric_limits<double>::infinity();  ///< above this the gas is not known
};

/// Immutable, and safe to share between threads. `radius` is the cylindrical R.
class Disc {
 public:
  Disc() = default;
  Disc(const Disc&) = delete;
  Disc& operator=(const Disc&) = delete;
  virtual ~Disc() = default;

  /// H/R.
  [[nodiscard]] virtual double aspect_ratio(double radius) const = 0;

  struct Midplane {
    double log_density;        ///< ln ρ_c, without the tapers
    double density_slope;      ///< d ln ρ_c/d ln R
    double temperature;        ///< p/ρ
    double temperature_slope;  ///< d ln T/d ln R
  };
  [[nodiscard]] virtual Midplane midplane(double radius) const = 0;

  struct Gas {
    double log_thinning;    ///< ln(ρ/ρ_c)
    double temperature;     ///< p/ρ
    double pressure_slope;  ///< ∂ ln(p/ρ_c)/∂ ln R, at constant z/R
  };
  /// At z/R = `slope` ≥ 0.
  [[nodiscard]] virtual Gas along(double radius, double slope) const = 0;

  [[nodiscard]] virtual ColumnProfile column(double radius) const = 0;
  /// Whether that is the same at every radius.
  [[nodiscard]] virtual bool has_one_column() const = 0;

  /// Throws InputError if the model does not cover its wedge, and returns what a user should know of how it
  /// does.
  [[nodiscard]] virtual std::vector<std::string> check_wedge() const { return {}; }

  /// Whether ρ/ρ_c depends on z/R alone.
  [[nodiscard]] bool is_self_similar() const {
    return has_one_column() && aspect_ratio(2) == aspect_ratio(1);
  }
};

/// The case's disc, on its wedge.
[[nodiscard]] std::shared_ptr<const Disc> disc_of(const Case& setup);

/// A disc that is good for its columns alone, since it has no wedge.
[[nodiscard]] std::shared_ptr<const Disc> disc_of(const DiscSettings& settings);

/// 1 − R/r at z/R = `slope`: the potential above that of the mid-plane, over GM/R.
[[nodiscard]] double potential_above_midplane(double slope);

}  // namespace discwave
