#include "linear/response/sweep.hpp"

#include <cmath>
#include <numeric>

#include "linear/io/errors.hpp"
#include "linear/response/element_equations.hpp"
#include "linear/response/elimination.hpp"

namespace discwave::response {
namespace {

using Complex = std::complex<double>;

/// Adds the system `part` to `whole`, in which its unknowns have the numbers `place`.
void add_system(ComplexField& whole, const ComplexField& part, const std::vector<std::size_t>& place) {
  for (std::size_t i = 0; i < place.size(); ++i) {
    for (std::size_t j = 0; j < place.size(); ++j) whole(place[i], place[j]) += part(i, j);
    whole.row(place[i]).back() += part.row(i).back();
  }
}

/// Replaces the equations of `count` unknowns from `first` by X = 0: a wall.
void close_face(ComplexField& system, std::size_t first, std::size_t count) {
  for (std::size_t i = first; i < first + count; ++i) {
    std::fill(system.row(i).begin(), system.row(i).end(), 0);
    for (std::size_t j = 0; j < system.rows(); ++j) system(j, i) = i == j ? 1 : 0;
  }
}

/// The unknowns of a shell are those on its outer face, on its inner face, and on the faces between its bands
/// from the mid-plane to the wall.
class Sweep {
 public:
  explicit Sweep(const ElementProblem& problem)
      : problem_(problem),
        degree_(problem.degree),
        face_(problem.mesh.bands.size() * degree_),
        inside_(problem.mesh.shells.size(), problem.mesh.bands.size()) {}

  void eliminate_shell(std::size_t shell) {
    ComplexField system(3 * face_ + degree_, 3 * face_ + degree_ + 1);
    for (std::size_t band = 0; band < inside_.columns(); ++band) {
      Elimination faces = eliminate(problem_.system(shell, band), 4 * degree_);
      add_system(system, faces.reduced, face_numbers(band));
      inside_(shell, band) = std::move(faces.dependence);
    }
    if (shell == 0) {
      close_face(system, face_, face_);
    } else {
      std::vector<std::size_t> inner(face_);
      std::iota(inner.begin(), inner.end(), face_);
      add_system(system, behind_, inner);
    }
    if (!problem_.odd) close_face(system, 2 * face_, degree_);
    close_face(system, 3 * face_, degree_);
    Elimination outer = eliminate(system, face_);
    behind_ = std::move(outer.reduced);
    shells_.push_back(std::move(outer.dependence));
  }

  void restore_all() const {
    std::vector<Complex> outer(face_);
    for (std::size_t shell = inside_.rows(); shell-- > 0;) {
      const auto faces = restore(shells_[shell], outer);
      for (std::size_t band = 0; band < inside_.columns(); ++band) {
        std::vector<Complex> around;
        for (const std::size_t number : face_numbers(band)) around.push_back(faces[number]);
        problem_.take(shell, band, restore(inside_(shell, band), around));
      }
      std::copy_n(faces.begin() + face_, face_, outer.begin());
    }
  }

 private:
  /// The numbers, in its shell, of the unknowns on the four faces of an element.
  [[nodiscard]] std::vector<std::size_t> face_numbers(std::size_t band) const {
    std::vector<std::size_t> numbers;
    for (const std::size_t first : {face_, std::size_t{0}, 2 * face_, 2 * face_ + degree_}) {
      for (std::size_t n = 0; n < degree_; ++n) numbers.push_back(first + band * degree_ + n);
    }
    return numbers;
  }

  const ElementProblem& problem_;
  std::size_t degree_;
  std::size_t face_;                  ///< the number of unknowns on one sphere
  BasicField<ComplexField> inside_;   ///< how each element depends on its faces
  std::vector<ComplexField> shells_;  ///< how the faces of each shell depend on its outer one
  ComplexField behind_;               ///< the shells eliminated so far, as a system for their outermost face
};

Patch sample(const Medium& medium, const Mesh& mesh, const std::vector<double>& points, std::size_t shell,
             std::size_t band) {
  Patch patch{{mesh.shells.half_width(shell), mesh.bands.half_width(band)},
              {points.size(), points.size()},
              medium.setup().disc.cools()};
  for (std::size_t b = 0; b < points.size(); ++b) {
    const Medium::Latitude latitude = Medium::latitude(mesh.bands.position(band, points[b]));
    for (std::size_t a = 0; a < points.size(); ++a)
      patch.points(a, b) = medium.at(mesh.shells.position(shell, points[a]), latitude);
  }
  return patch;
}

/// `Expansion::flux`, from its derivative at the Gauss points of each shell.
Field integrate(const Medium& medium, const Mesh& mesh, const Quadrature& rule, const Field& power) {
  Field flux(power.rows(), power.columns() + 1);
  double total = 0;
  for (std::size_t shell = 0; shell < power.rows(); ++shell) {
    flux(shell, 0) = total;
    for (std::size_t a = 0; a < power.columns(); ++a) {
      const double part = mesh.shells.half_width(shell) * rule.weights[a] * power(shell, a);
      const auto plain = legendre(static_cast<int>(power.columns()), rule.points[a]);
      total += part;
      for (std::size_t n = 1; n < plain.size(); ++n) flux(shell, n + 1) += part * plain[n];
    }
    flux(shell, 1) = total;
  }
  if (!std::isfinite(total)) {
    throw NumericalError(medium.setup().source +
                         ": the linearised equations are singular at this frequency; give scheme.drag a "
                         "small positive value");
  }
  return flux;
}

}  // namespace

void solve(const ElementProblem& problem, const std::function<void(double)>& progress) {
  Sweep sweep(problem);
  for (std::size_t shell = 0; shell < problem.mesh.shells.size(); ++shell) {
    sweep.eliminate_shell(shell);
    progress(static_cast<double>(shell + 1) / static_cast<double>(problem.mesh.shells.size()));
  }
  sweep.restore_all();
}

Expansion solve(const Medium& medium, const Mesh& mesh, int degree,
                const std::function<void(double)>& progress) {
  const ElementEquations equations(degree, medium.setup().forcing.frequency);
  BasicField<Patch> patches(mesh.shells.size(), mesh.bands.size());
  Expansion result{mesh, degree, BasicField<Element>(patches.rows(), patches.columns())};
  Field power(patches.rows(), degree + 1);
  const auto system = [&](std::size_t shell, std::size_t band) {
    const Patch& patch = patches(shell, band) =
        sample(medium, mesh, equations.quadrature().points, shell, band);
    ComplexField local = equations.inertia(patch);
    const double area = patch.half_width[0] * patch.half_width[1];
    if (patch.cools) {
      subtract_product(local, equations.cooled_compression(patch, true),
                       equations.cooled_compression(patch, false), area);
    } else {
      subtract_square(local, equations.compression(patch), area);
    }
    return local;
  };
  const auto take = [&](std::size_t shell, std::size_t band, std::span<const Complex> unknowns) {
    result.elements(shell, band) = equations.element(patches(shell, band), unknowns);
    const auto part = equations.net_power(patches(shell, band), result.elements(shell, band));
    for (std::size_t a = 0; a < part.size(); ++a) power(shell, a) += part[a];
  };
  solve({mesh, static_cast<std::size_t>(degree), medium.odd(), system, take}, progress);
  result.flux = integrate(medium, mesh, equations.quadrature(), power);
  return result;
}

}  // namespace discwave::response
