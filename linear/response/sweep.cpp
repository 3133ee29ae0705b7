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
  Sweep(const Medium& medium, const Mesh& mesh, int degree)
      : medium_(medium),
        mesh_(mesh),
        equations_(degree, medium.setup().forcing.frequency),
        degree_(degree),
        face_(mesh.bands.size() * degree),
        patches_(mesh.shells.size(), mesh.bands.size()),
        inside_(mesh.shells.size(), mesh.bands.size()) {
    for (std::size_t band = 0; band < mesh.bands.size(); ++band) {
      for (const double point : equations_.quadrature().points) {
        latitudes_.push_back(Medium::latitude(mesh.bands.position(band, point)));
      }
    }
  }

  void eliminate_shell(std::size_t shell) {
    ComplexField system(3 * face_ + degree_, 3 * face_ + degree_ + 1);
    for (std::size_t band = 0; band < mesh_.bands.size(); ++band) {
      const Patch& patch = patches_(shell, band) = sample(shell, band);
      ComplexField local = equations_.inertia(patch);
      const double area = patch.half_width[0] * patch.half_width[1];
      if (patch.cools) {
        subtract_product(local, equations_.cooled_compression(patch, true),
                         equations_.cooled_compression(patch, false), area);
      } else {
        subtract_square(local, equations_.compression(patch), area);
      }
      Elimination faces = eliminate(local, 4 * degree_);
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
    if (!medium_.odd()) close_face(system, 2 * face_, degree_);
    close_face(system, 3 * face_, degree_);
    Elimination outer = eliminate(system, face_);
    behind_ = std::move(outer.reduced);
    shells_.push_back(std::move(outer.dependence));
  }

  [[nodiscard]] Expansion restore_all() const {
    const std::size_t shells = mesh_.shells.size();
    Expansion result{mesh_, static_cast<int>(degree_), BasicField<Element>(shells, mesh_.bands.size())};
    Field power(shells, degree_ + 1);
    std::vector<Complex> outer(face_);
    for (std::size_t shell = shells; shell-- > 0;) {
      const auto faces = restore(shells_[shell], outer);
      for (std::size_t band = 0; band < mesh_.bands.size(); ++band) {
        std::vector<Complex> around;
        for (const std::size_t number : face_numbers(band)) around.push_back(faces[number]);
        const Patch& patch = patches_(shell, band);
        result.elements(shell, band) = equations_.element(patch, restore(inside_(shell, band), around));
        const auto part = equations_.net_power(patch, result.elements(shell, band));
        for (std::size_t a = 0; a < part.size(); ++a) power(shell, a) += part[a];
      }
      std::copy_n(faces.begin() + face_, face_, outer.begin());
    }
    result.flux = integrate(power);
    return result;
  }

 private:
  [[nodiscard]] Patch sample(std::size_t shell, std::size_t band) const {
    const auto& points = equations_.quadrature().points;
    Patch patch{{mesh_.shells.half_width(shell), mesh_.bands.half_width(band)},
                {points.size(), points.size()},
                medium_.setup().disc.cools()};
    for (std::size_t a = 0; a < points.size(); ++a) {
      for (std::size_t b = 0; b < points.size(); ++b) {
        patch.points(a, b) =
            medium_.at(mesh_.shells.position(shell, points[a]), latitudes_[band * points.size() + b]);
      }
    }
    return patch;
  }

  /// The numbers, in its shell, of the unknowns on the four faces of an element.
  [[nodiscard]] std::vector<std::size_t> face_numbers(std::size_t band) const {
    std::vector<std::size_t> numbers;
    for (const std::size_t first : {face_, std::size_t{0}, 2 * face_, 2 * face_ + degree_}) {
      for (std::size_t n = 0; n < degree_; ++n) numbers.push_back(first + band * degree_ + n);
    }
    return numbers;
  }

  /// `Expansion::flux`, from its derivative at the Gauss points of each shell.
  [[nodiscard]] Field integrate(const Field& power) const {
    const Quadrature& rule = equations_.quadrature();
    Field flux(power.rows(), power.columns() + 1);
    double total = 0;
    for (std::size_t shell = 0; shell < power.rows(); ++shell) {
      flux(shell, 0) = total;
      for (std::size_t a = 0; a < power.columns(); ++a) {
        const double part = mesh_.shells.half_width(shell) * rule.weights[a] * power(shell, a);
        const auto plain = legendre(static_cast<int>(power.columns()), rule.points[a]);
        total += part;
        for (std::size_t n = 1; n < plain.size(); ++n) flux(shell, n + 1) += part * plain[n];
      }
      flux(shell, 1) = total;
    }
    if (!std::isfinite(total)) {
      throw NumericalError(medium_.setup().source +
                           ": the linearised equations are singular at this frequency; give scheme.drag a "
                           "small positive value");
    }
    return flux;
  }

  const Medium& medium_;
  const Mesh& mesh_;
  ElementEquations equations_;
  std::size_t degree_;
  std::size_t face_;  ///< the number of unknowns on one sphere
  std::vector<Medium::Latitude> latitudes_;
  BasicField<Patch> patches_;
  BasicField<ComplexField> inside_;   ///< how each element depends on its faces
  std::vector<ComplexField> shells_;  ///< how the faces of each shell depend on its outer one
  ComplexField behind_;               ///< the shells eliminated so far, as a system for their outermost face
};

}  // namespace

Expansion solve(const Medium& medium, const Mesh& mesh, int degree,
                const std::function<void(double)>& progress) {
  Sweep sweep(medium, mesh, degree);
  for (std::size_t shell = 0; shell < mesh.shells.size(); ++shell) {
    sweep.eliminate_shell(shell);
    progress(static_cast<double>(shell + 1) / static_cast<double>(mesh.shells.size()));
  }
  return sweep.restore_all();
}

}  // namespace discwave::response
