#include "linear/wkb/resonant_mach.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "linear/disc/disc.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/modes/eigenfunction.hpp"
#include "linear/resonance/resonance.hpp"
#include "linear/wkb/drive.hpp"

namespace discwave {
namespace {

/// A resonance's part in the displacement of the mid-plane: `of_value` Y + `of_slope` Y′.
struct Term {
  Resonance resonance;
  double of_value = 0;
  double of_slope = 0;
};

Term midplane_term(const Case& setup, const Column& column, const ModeShare& share) {
  Term term{resonance_of(setup, column, share)};
  if (setup.forcing.kind == ForcingKind::radial) {
    const Mode mode = lindblad_mode(column, share.name);
    term.of_value = mode.overlap * eigenfunction(column, mode, std::array{0.0})[0].y2;
  } else if (setup.forcing.kind == ForcingKind::breathing) {
    // ξ_R = c² Y′/(ω² − Ω²). It is greatest at the outer end of the range that defines M_r.
    const double gamma = column.gamma();
    term.of_slope = column.at(0).sound_squared *
                    std::pow(disc_of(setup)->aspect_ratio(term.resonance.radius) * term.resonance.radius, 2) /
                    (gamma + 1 - std::pow(1.2, -3));
  } else if (share.direction == Direction::outward) {
    term.of_value = 1;
  }
  return term;
}

}  // namespace

double resonant_mach_per_amplitude(const Case& setup) {
  const Column column = resonant_column(setup);
  std::vector<Term> terms;
  for (const ModeShare& share : launched_shares(setup)) terms.push_back(midplane_term(setup, column, share));
  const double resonance = resonance_radius(setup);
  const double sound =
      disc_of(setup)->aspect_ratio(resonance) * std::sqrt(column.at(0).sound_squared / resonance);

  constexpr int samples = 40;
  double greatest = 0;
  for (int i = 0; i <= samples; ++i) {
    std::complex<double> displacement;
    for (const Term& term : terms) {
      const StandardSolution y = term.resonance.at(0.2 * resonance * (2.0 * i / samples - 1));
      displacement += term.of_value * y.value + term.of_slope * y.slope;
    }
    greatest = std::max(greatest, std::abs(displacement));
  }
  return 2 / std::numbers::pi * setup.forcing.frequency * greatest / sound;
}

}  // namespace discwave
