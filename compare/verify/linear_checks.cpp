// Linear theory against the paper, closed forms, a second method and the reference tables.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "compare/verify/checks.hpp"
#include "compare/verify/reference.hpp"
#include "linear/modes/cross_check.hpp"
#include "linear/modes/unbounded_isothermal.hpp"
#include "linear/resonance/fractions.hpp"
#include "linear/wkb/wave.hpp"

namespace discwave {
namespace {

using std::numbers::pi;

/// Walls at 20 H change no isothermal f, p or r mode of low order by as much as 1e-12.
Column tall_isothermal_column(double gamma) { return {{.model = DiscModel::isothermal, .gamma = gamma}, 20}; }

double fraction_of(const Column& column, const std::string& name) {
  return flux_fraction(column, lindblad_mode(column, parse_mode_name(name)));
}

/// The disc of a row: "isothermal", "polytropic", or a polytrope such as "tau5".
Column column_of(const ReferenceRow& row) {
  const std::string& disc = row.text("disc");
  const Case setup = disc.starts_with("tau")
                         ? load_case("polytropic", {"disc.optical_depth=" + disc.substr(3)})
                         : load_case(disc);
  return {setup.disc, row.number("scale_heights")};
}

/// The greater of two sizes; not a number if either is.
double worse(double first, double second) {
  return std::isnan(first) || first > std::abs(second) ? first : std::abs(second);
}

}  // namespace

Checks check_appendix_b() {
  const Column polytrope(load_case("polytropic"));
  const Column isothermal = tall_isothermal_column(5.0 / 3);
  const std::string printed = "Bate et al. 2002, Appendix B1; half the last digit printed";
  Checks checks{check_near("polytropic-fe", fraction_of(polytrope, "fe"), 0.983, 5e-4, printed),
                check_near("polytropic-r1e", fraction_of(polytrope, "r1e"), 0.016, 5e-4, printed),
                check_near("isothermal-fe", fraction_of(isothermal, "fe"), 0.745, 5e-4, printed),
                check_near("isothermal-r1e", fraction_of(isothermal, "r1e"), 0.060, 5e-4, printed)};
  for (const std::string forcing : {"radial", "breathing", "corrugation"}) {
    // Far from its edges, the isothermal disc has Σ = (1 + δ) R^(−3/2) √(2π) εR and ∫ρz² dz = Σ ε²R².
    const Case setup = load_case("isothermal", {"forcing.kind=" + forcing, "disc.inner_radius=0.1"});
    const double radius = forcing == "breathing" ? std::cbrt(setup.disc.gamma + 1) : 1;
    const double mass = (1 + setup.disc.edge_floor) * std::sqrt(2 * pi / radius) * setup.disc.aspect_ratio *
                        (forcing == "breathing" ? std::pow(setup.disc.aspect_ratio, 2) : 1);
    const double flux = pi * pi * mass / (3 * radius * radius);
    checks.push_back(check_near("total-flux-" + forcing, launched_flux(setup), flux, 1e-7 * flux,
                                "Appendix B for a Gaussian column; the outer taper is 2e-8 short of 1"));
  }
  return checks;
}

Checks check_closed_forms() {
  const std::string accuracy = "; modes are solved to 1e-9";
  Checks checks;
  for (const double gamma : {1.0, 1.4, 5.0 / 3}) {
    const Column column = tall_isothermal_column(gamma);
    checks.push_back(check_near(fmt::format("fe-share-gamma-{:.3g}", gamma), fraction_of(column, "fe"),
                                std::sqrt(gamma * (2 - gamma)), 1e-9, "√(γ(2 − γ)), Appendix B1" + accuracy));
    double difference = 0;
    for (const ModeName& name : mode_names(2)) {
      if (name.family == Family::g) continue;
      const double frequency = name.family == Family::r ? 0.5 : 3;
      difference = worse(difference, mode_at_frequency(column, name, frequency).lambda /
                                             unbounded_isothermal_lambda(gamma, name, frequency) -
                                         1);
    }
    checks.push_back(
        check_near(fmt::format("dispersion-gamma-{:.3g}", gamma), difference, 0, 1e-9,
                   "greatest relative difference in λ from the unbounded isothermal disc" + accuracy));
  }
  const Column polytrope(load_case("polytropic"));
  checks.push_back(check_near("breathing-frequency",
                              mode_at_wavenumber(polytrope, parse_mode_name("p1e"), 0).frequency,
                              std::sqrt(polytrope.gamma() + 1), 1e-9, "√(γ + 1) Ω, Appendix B2" + accuracy));
  const Shares shares = lindblad_shares(tall_isothermal_column(5.0 / 3));
  checks.push_back(check_near("g-share", shares.families.g,
                              1 - std::sqrt(5.0) / 3 - unbounded_isothermal_r_share(5.0 / 3), 1e-6,
                              "what fe and all the r modes leave in the unbounded isothermal disc"));
  return checks;
}

Checks check_cooled_modes() {
  using Complex = std::complex<double>;
  constexpr double gamma = 1.4;
  Checks checks;
  for (const double beta : {0.01, 0.3, 10.0}) {
    const Column column({.model = DiscModel::isothermal, .gamma = gamma, .cooling_time = beta}, 20);
    double worst = 0;
    for (const auto& [name, frequency, nodes] :
         {std::tuple{"fe", 2.0, -1}, {"fo", 1.5, 0}, {"p1e", 2.5, 1}, {"r1e", 0.6, 1}}) {
      // The closed form of unbounded_isothermal.hpp is a quadratic in q. The root with Re q > 0 is confined.
      const Complex index = Complex(1, -frequency * beta * gamma) / Complex(1, -frequency * beta);
      const Complex buoyancy = 1.0 - 1.0 / index;
      const double squared = frequency * frequency;
      const Complex b = (2.0 * nodes + 1) * buoyancy;
      const Complex c = -squared / 4 + buoyancy * (0.5 - 1.0 / index + squared / index);
      const Complex q = (b + std::sqrt(b * b - 4 * squared * c)) / (2 * squared);
      const Complex other = b / squared - q;
      const auto lambda_of = [&](Complex root) { return (0.25 - root * root) / buoyancy; };
      const Complex lambda = nodes < 0 ? 1.0 / index : lambda_of(q.real() > other.real() ? q : other);
      const Mode mode = mode_at_frequency(column, parse_mode_name(name), frequency);
      worst = std::max(
          worst,
          std::abs(Complex(mode.wavenumber, mode.attenuation) / std::sqrt(lambda * (squared - 1)) - 1.0));
    }
    checks.push_back(check_near(
        fmt::format("beta-{}", beta), worst, 0, 1e-8,
        "greatest relative error of the complex k of fe, fo, p1e and r1e in an isothermal column"));
  }
  return checks;
}

Checks check_sum_rule() {
  const auto check = [](const std::string& name, const Case& setup) {
    return check_near(
        name, resonant_fractions(setup).sum, 1, sum_rule_tolerance,
        "the modes are orthogonal and complete; shooting and the spectral method each give a part");
  };
  return {check("isothermal", load_case("isothermal")), check("polytropic", load_case("polytropic")),
          check("optical-depth-5", load_case("polytropic", {"disc.optical_depth=5"}))};
}

Checks check_spectral_method(int discs, int order) {
  std::mt19937_64 random(order);
  // The standard fixes this generator's output, but not that of its distributions.
  const auto uniform = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
  CrossCheck total;
  for (int disc = 0; disc < discs; ++disc) {
    const Case setup =
        load_case("polytropic", {fmt::format("disc.polytropic_index={}", 1 + 4 * uniform()),
                                 fmt::format("disc.gamma={}", 1.05 + 0.95 * uniform()),
                                 fmt::format("disc.optical_depth={}", 3 * std::pow(1e8 / 3, uniform()))});
    const CrossCheck check = cross_check(Column(setup), 0.1 * std::pow(100, uniform()), order);
    total.compared += check.compared;
    total.difference = worse(total.difference, check.difference);
    total.unmatched.insert(total.unmatched.end(), check.unmatched.begin(), check.unmatched.end());
  }
  const std::string sample =
      fmt::format("{} modes up to order {} in {} seeded random polytropes", total.compared, order, discs);
  return {check_near("difference", total.difference, 0, 1e-8,
                     "greatest relative difference in λ, over " + sample),
          check_near("unmatched", static_cast<double>(total.unmatched.size()), 0, 0,
                     "modes that only one method found, beside " + sample)};
}

Checks check_mode_tables() {
  const auto relative = [](double measured, const ReferenceRow& row, const char* column) {
    return measured / row.number(column) - 1;
  };
  double moments = 0;
  double lambdas = 0;
  double fractions = 0;
  for (const ReferenceRow& row : reference_rows("fractions.csv")) {
    const Column column = column_of(row);
    const Mode mode = lindblad_mode(column, parse_mode_name(row.text("mode")));
    moments = worse(moments, relative(column.moments().surface_density, row, "sigma"));
    moments = worse(moments, relative(column.moments().second_moment, row, "second_moment"));
    lambdas = worse(lambdas, relative(mode.lambda, row, "lambda"));
    fractions = worse(fractions, relative(flux_fraction(column, mode), row, "fraction"));
  }
  double wavenumbers = 0;
  for (const ReferenceRow& row : reference_rows("dispersion.csv")) {
    const Mode mode =
        mode_at_frequency(column_of(row), parse_mode_name(row.text("mode")), row.number("frequency"));
    wavenumbers = worse(wavenumbers, relative(mode.wavenumber, row, "wavenumber"));
  }
  const auto check = [](const char* name, double difference, const std::string& file) {
    return check_near(name, difference, 0, 1e-7,
                      "greatest relative difference from " + file + ", which is good to 1e-7");
  };
  return {check("moments", moments, "fractions.csv"), check("lambda", lambdas, "fractions.csv"),
          check("fraction", fractions, "fractions.csv"), check("wavenumber", wavenumbers, "dispersion.csv")};
}

Checks check_wave_table() {
  const Wave wave(load_case("polytropic"));
  double wavenumber = 0;
  double height = 0;
  double mach = 0;
  for (const ReferenceRow& row : reference_rows("wkb.csv")) {
    if (row.number("radius") < 1.5)
      continue;  // Nearer the resonance the wave is joined to the Airy solution.
    const Profiles profiles = wave.profiles({row.number("radius")}, 1);
    wavenumber = worse(wavenumber, profiles.wavenumber.at(0) / row.number("wavenumber") - 1);
    height = worse(height, profiles.peak_height.at(0) / row.number("peak_height") - 1);
    mach = worse(mach, profiles.peak_mach.at(0) / row.number("peak_mach_per_amplitude") - 1);
  }
  const std::string source =
      "greatest relative difference from wkb.csv at r ≥ 1.5; ten times the table's error";
  return {check_near("wavenumber", wavenumber, 0, 0.01, source),
          check_near("peak-height", height, 0, 0.01, source), check_near("peak-mach", mach, 0, 0.01, source)};
}

}  // namespace discwave
