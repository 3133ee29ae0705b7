// An adaptive Runge–Kutta integrator of order 8 (SUNDIALS ARKODE). Its source file is the only one that sees
// SUNDIALS, and holds all that differs between versions 6 and 7.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>

namespace discwave {

/// Solves dy/dt = f(t, y), forwards or backwards. Each thread needs its own.
class Integrator {
 public:
  /// Sets `rate` to f(t, y). It must not throw; a rate that is not finite makes the step shorter.
  using Rates = std::function<void(double t, std::span<const double> y, std::span<double> rate)>;

  Integrator(std::size_t size, Rates rates);
  ~Integrator();
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;

  /// Starts afresh, with an error per step below `tolerance` · (1 + |y|). One start goes in one direction.
  void start(double t, std::span<const double> y, double tolerance);

  /// Takes one step towards `end` and never past it; returns false, without a step, once there.
  /// Throws NumericalError if the step collapses, or after a million steps from one start.
  bool step_towards(double end);

  [[nodiscard]] double position() const;
  [[nodiscard]] std::span<const double> state() const;

 private:
  struct Solver;
  std::unique_ptr<Solver> solver_;
};

}  // namespace discwave
