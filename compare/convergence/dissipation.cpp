#include "compare/convergence/dissipation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/disc/absorption.hpp"

namespace discwave {
namespace {

/// A wave that the grid destroys gains 25% or more in distance when the zones are halved, or q_visc is
/// divided by four, which weakens the artificial viscosity as much. A shock moves by a few zones.
constexpr double numerical_gain = 0.15;
constexpr double physical_gain = 0.08;
/// Of the saw-tooth's ½.
constexpr double steep = 0.25;
constexpr double sinusoidal = 0.15;

/// No trough of a ripple is this low, so the radius at which the flux falls to it moves smoothly.
constexpr double spent_share = 0.25;

/// How far a wave gets: to where its flux has fallen to some share, or to the edge of the disc.
struct Reach {
  double radius = 0;
  bool survives = false;

  [[nodiscard]] std::string text() const {
    return fmt::format(fmt::runtime(survives ? "beyond r = {:.3g}" : "at r = {:.3g}"), radius);
  }
};

/// `launched` is per A₀². A run that never has that much flux is held against its own peak.
Reach reach_of(const Rung& rung, double resonance, double launched, double share) {
  const RunResult& result = rung.result;
  const auto& radius = result.profiles.radius;
  const Interval range{
      resonance, std::min({result.setup.disc.outer_radius, undamped_range(result.setup)[1], radius.back()})};
  const double start = std::min(launched * std::pow(result.summary.amplitude, 2),
                                greatest_over(radius, result.profiles.flux, range));
  const auto fall = fall_radius(result, share * start);
  return {fall.value_or(range.to), !fall};
}

class Examiner {
 public:
  Examiner(const std::vector<Refinement>& refinements, const Forecast& forecast)
      : refinements_(refinements),
        track_(forecast.outward().track),
        window_(forecast.outward().window),
        launched_(track_.flux / std::pow(forecast.amplitude, 2)) {}

  [[nodiscard]] Reach reach(const Rung& rung) const {
    return reach_of(rung, track_.resonance, launched_, spent_share);
  }
  /// Whether the wave keeps half its flux to the edge of the disc.
  [[nodiscard]] bool survives(const Rung& rung) const {
    return reach_of(rung, track_.resonance, launched_, 0.5).survives;
  }

  [[nodiscard]] Sign resolution() const {
    Sign sign{.name = "resolution",
              .question = "Does the wave go further at higher resolution?",
              .thresholds = gain_thresholds("doubling of the zones")};
    const Refinement& main = refinements_.front();
    const std::size_t count = main.rungs.size();
    if (count < 2) {
      sign.evidence = "There is only one grid.";
      return sign;
    }
    const Rung& coarse = main.rungs[count - 2];
    weigh(sign, coarse, main.finest(), std::log2(main.resolution(count - 1) / main.resolution(count - 2)),
          "on " + coarse.grid() + " zones", "on " + main.finest().grid());
    return sign;
  }

  [[nodiscard]] Sign viscosity() const {
    Sign sign{.name = "viscosity",
              .question = "Does the wave go further at lower q_visc?",
              .thresholds = gain_thresholds("fourfold fall of q_visc")};
    const auto q_visc = [](const Rung* rung) { return rung->result.setup.scheme.q_visc; };
    const auto& grids = refinements_.front().rungs;
    for (auto grid = grids.rbegin(); grid != grids.rend(); ++grid) {
      std::vector<const Rung*> alike;
      for (const Refinement& refinement : refinements_) {
        for (const Rung& rung : refinement.rungs) {
          if (rung.grid() == grid->grid() && alike_but_for_viscosity(rung.result.setup, grid->result.setup))
            alike.push_back(&rung);
        }
      }
      const auto [low, high] = std::ranges::minmax(alike, {}, q_visc);
      // Below about 0.25 the transport step takes over, and q_visc no longer matters.
      const double fall = q_visc(high) / std::max(q_visc(low), 0.25);
      if (fall <= 1) continue;
      weigh(sign, *high, *low, std::log2(fall) / 2, fmt::format("with q_visc = {:g}", q_visc(high)),
            fmt::format("with q_visc = {:g}, on {} zones", q_visc(low), grid->grid()));
      return sign;
    }
    sign.evidence = "No grid was run with two values of q_visc, one of them above 0.25.";
    return sign;
  }

  [[nodiscard]] Sign steepening() const {
    Sign sign{.name = "steepening",
              .question = "Does the wave steepen before it dies?",
              .thresholds = fmt::format("physical above {}, numerical below {}; a saw-tooth has 0.5", steep,
                                        sinusoidal)};
    const Rung& finest = refinements_.front().finest();
    if (finest.result.steepening.empty()) {
      sign.evidence = "The results hold no amplitudes at twice the forcing frequency.";
      return sign;
    }
    const Reach end = reach(finest);
    const Interval last_half{(track_.resonance + end.radius) / 2, end.radius};
    const double greatest = greatest_over(finest.result.profiles.radius, finest.result.steepening, last_half);
    sign.measured = greatest;
    sign.evidence =
        fmt::format("Over {:.3g} < r < {:.3g} on {} zones, the velocity at 2ω reaches {:.2f} of that at ω.",
                    last_half.from, last_half.to, finest.grid(), greatest);
    if (greatest > steep) sign.points_to = Dissipation::physical;
    if (greatest < sinusoidal && !survives(finest)) sign.points_to = Dissipation::numerical;
    return sign;
  }

 private:
  const std::vector<Refinement>& refinements_;
  const Track& track_;
  const Window& window_;
  double launched_;

  static std::string gain_thresholds(const std::string& step) {
    return fmt::format("for each {}: physical below {:g}, numerical above {:g}", step, physical_gain,
                       numerical_gain);
  }

  /// Measures the gain in distance from the resonance, for each of the `steps` that part two runs.
  void weigh(Sign& sign, const Rung& damped, const Rung& freer, double steps, const std::string& first,
             const std::string& second) const {
    constexpr double least_steps = 0.4;
    constexpr double near_cutoff = 0.8;
    const Reach before = reach(damped);
    const Reach after = reach(freer);
    sign.evidence = fmt::format("The flux falls to a quarter {} {}, and {} {}.", before.text(), first,
                                after.text(), second);
    if (steps < least_steps || before.radius <= track_.resonance || after.radius <= track_.resonance) {
      sign.evidence += " The two runs are too alike, or the wave too short-lived, to tell.";
      return;
    }
    const double gain =
        std::pow((after.radius - track_.resonance) / (before.radius - track_.resonance), 1 / steps) - 1;
    sign.measured = gain;
    const auto cutoff = grid_cutoff(track_, freer.result.setup);
    if (gain > numerical_gain) {
      sign.points_to = Dissipation::numerical;
    } else if (before.survives || after.survives) {
      sign.evidence += " The edge of the disc hides how far it would go.";
    } else if (cutoff && after.radius > near_cutoff * *cutoff) {
      sign.points_to = Dissipation::numerical;
      sign.evidence += fmt::format(" The grid's cut-off, at r = {:.3g}, lets it go no further.", *cutoff);
    } else if (const Limit* limit = window_.unresolved_before_shock();
               limit != nullptr && limit->radius < after.radius) {
      sign.evidence += fmt::format(" That shows no shock: the grid fails first, at r = {:.3g}, where {}.",
                                   limit->radius, limit->description);
    } else if (std::abs(gain) < physical_gain) {
      sign.points_to = Dissipation::physical;
    }
  }
};

/// The radial zones on which the wave should reach `radius` with twelve zones to a wavelength and three
/// quarters of its flux, and with 95% of it below the unresolved surface. Both shortfalls go about as the
/// square of the zone size.
int zones_to_reach(const Track& track, const Case& setup, double radius) {
  const double for_wavelength = 2 * track.at(track.wavenumber, radius) * radial_zone_in_scale_heights(setup);
  const double for_surface = std::sqrt(track.at(track.steep_share, radius) / 0.05);
  const double for_viscosity = std::sqrt(track.at(track.viscous_loss, radius) / -std::log(0.75));
  const double zones = setup.grid.radial_zones * std::max({for_wavelength, for_viscosity, for_surface, 2.0});
  return static_cast<int>(std::ceil(zones / 50) * 50);
}

void advise(DissipationVerdict& found, const Case& finest, const Forecast& forecast, bool survives) {
  if (found.verdict == Dissipation::physical) {
    found.advice =
        fmt::format("{} radial zones resolve the dissipation; finer grids only sharpen the numbers.",
                    finest.grid.radial_zones);
    return;
  }
  const Track& track = forecast.outward().track;
  if (finest.scheme.drag > 0 && !forecast.shock) {
    found.advice =
        "The drag takes this wave before it can shock, so no resolution changes the verdict. Judge the grids "
        "by their error against the global response.";
    return;
  }
  const double edge = disc_body(finest).to;
  if (forecast.shock && forecast.shock->radius < edge) {
    found.advised_zones = zones_to_reach(track, finest, forecast.shock->radius);
    found.advice = fmt::format(
        "Linear theory puts the shock at r = {:.3g}. About {} radial zones should carry the wave there and "
        "settle the question.",
        forecast.shock->radius, *found.advised_zones);
  } else if (survives) {
    found.advice =
        "Linear theory predicts no shock in the body of the disc, and the wave reaches its edge. To see it "
        "dissipate, raise forcing.mach or widen the disc.";
  } else {
    found.advised_zones = zones_to_reach(track, finest, edge);
    found.advice = fmt::format(
        "Linear theory predicts no shock in the body of the disc. About {} radial zones should carry the "
        "wave to the taper at r = {:.3g}.",
        *found.advised_zones, edge);
  }
}

/// The least A₀, in steps of a factor 2, at which the wave should shock in the body of the disc.
std::optional<double> shocking_amplitude(const Case& setup, const Forecast& forecast) {
  constexpr int most_doublings = 16;
  for (int doublings = 1; doublings <= most_doublings; ++doublings) {
    const double amplitude = std::ldexp(forecast.amplitude, doublings);
    const auto shock = forecast.wave.shock(amplitude);
    if (shock && shock->radius < disc_body(setup).to) return amplitude;
  }
  return std::nullopt;
}

/// A ladder on which all three signs can be measured. It keeps the grids that it can, since finished runs are
/// reused.
std::vector<std::string> settling_options(const DissipationVerdict& found, const Refinement& ladder,
                                          const Forecast& forecast) {
  const Case& finest = ladder.finest().result.setup;
  const bool lacks_only_viscosity =
      found.signs[0].points_to != Dissipation::undecided && !found.signs[1].measured;
  const int zones = finest.grid.radial_zones;
  const int more = lacks_only_viscosity ? zones : found.advised_zones.value_or(zones);
  const int fewer = more > zones              ? more / 2
                    : ladder.rungs.size() > 1 ? ladder.rungs[ladder.rungs.size() - 2].zones()
                                              : zones / 2;
  const double q_visc = finest.scheme.q_visc;
  // A fourfold change, above the 0.25 at which the transport step takes over.
  const double other_q_visc = q_visc >= 1 ? q_visc / 4 : 4 * std::max(q_visc, 0.25);
  std::vector<std::string> options{"--zones", fmt::format("{},{}", fewer, more), "--q-visc",
                                   fmt::format("{:g},{:g}", q_visc, other_q_visc)};
  if (found.advised_zones) return options;
  // No grid shows this wave die in a shock, so another wave must.
  if (finest.scheme.drag > 0) options.insert(options.end(), {"--set", "scheme.drag=0"});
  const auto shock = forecast.wave.shock(forecast.amplitude);
  if (shock && shock->radius < disc_body(finest).to) return options;
  if (const auto amplitude = shocking_amplitude(finest, forecast))
    options.insert(options.end(), {"--set", fmt::format("forcing.amplitude={:.3g}", *amplitude)});
  return options;
}

std::string reason_for(const DissipationVerdict& found) {
  const auto count = [&](Dissipation side) {
    return std::ranges::count(found.signs, side, &Sign::points_to);
  };
  if (found.verdict != Dissipation::undecided) {
    return fmt::format("{} three signs point to {} dissipation, and none points away.",
                       count(found.verdict) == 3 ? "All" : "Two of the", to_string(found.verdict));
  }
  if (count(Dissipation::physical) > 0 && count(Dissipation::numerical) > 0) return "The signs conflict.";
  return "Too few signs are clear: a verdict needs the sign from resolution and at least one other.";
}

}  // namespace

std::string to_string(Dissipation dissipation) {
  return std::array{"physical", "numerical", "undecided", "drag"}[static_cast<int>(dissipation)];
}

Dissipation combine(Dissipation resolution, Dissipation viscosity, Dissipation steepening) {
  const auto opposes = [&](Dissipation sign) { return sign != Dissipation::undecided && sign != resolution; };
  const bool supported = viscosity == resolution || steepening == resolution;
  return supported && !opposes(viscosity) && !opposes(steepening) ? resolution : Dissipation::undecided;
}

DissipationVerdict judge_ladder(const std::vector<Refinement>& refinements, const Forecast& forecast) {
  const Examiner examiner(refinements, forecast);
  DissipationVerdict found{.signs = {examiner.resolution(), examiner.viscosity(), examiner.steepening()}};
  found.verdict = combine(found.signs[0].points_to, found.signs[1].points_to, found.signs[2].points_to);
  found.reason = reason_for(found);
  const Rung& finest = refinements.front().finest();
  advise(found, finest.result.setup, forecast, examiner.survives(finest));
  if (found.verdict == Dissipation::undecided)
    found.settling_options = settling_options(found, refinements.front(), forecast);
  return found;
}

}  // namespace discwave
