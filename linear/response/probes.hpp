// Physical quantities from the expansion of a response, for A₀ = 1.
#pragma once

#include <complex>
#include <vector>

#include "linear/response/expansion.hpp"

namespace discwave::response {

struct Gas {
  std::complex<double> velocity_r;
  std::complex<double> velocity_theta;
  std::complex<double> pressure;
  double energy = 0;
  double mach = 0;
};

/// One latitude of the upper half of the wedge, ready to be evaluated at many radii.
class Spoke {
 public:
  Spoke(const Medium& medium, const Expansion& expansion, double angle);

  /// `sphere` is the one of radius `r`. The gas beyond the wall is at rest.
  [[nodiscard]] Gas at(const Sphere& sphere, double r) const;

  /// The wave energy density, times a factor that is the same all over a sphere.
  [[nodiscard]] double relative_energy(const Sphere& sphere) const;

 private:
  const Medium* medium_;
  Stencil stencil_;
  double slope_;
  double cosine_;
  bool inside_;
};

/// The mean Mach number in the mid-plane, where by symmetry only one component of the velocity remains.
/// Without drag, beams of r and g modes can be thinner than any mesh, and a value at one point then does not
/// converge. If `smoothed`, the velocity is therefore averaged over a fraction of the lowest band, with a
/// kernel that leaves cubic polynomials unchanged.
class Midplane {
 public:
  Midplane(const Medium& medium, const Expansion& expansion, bool smoothed);

  [[nodiscard]] double mach(const Sphere& sphere, double r) const;

 private:
  const Medium* medium_;
  std::vector<Spoke> spokes_;
  std::vector<double> weights_;
};

}  // namespace discwave::response
