#include "linear/modes/integrator.hpp"

#include <algorithm>
#include <cmath>
#include <new>

#include <arkode/arkode_erkstep.h>
#include <fmt/format.h>
#include <nvector/nvector_serial.h>

#include "linear/io/errors.hpp"

// Version 7.1 moved the functions that all steppers share from ERKStep... to ARKode....
#if SUNDIALS_VERSION_MAJOR * 100 + SUNDIALS_VERSION_MINOR >= 701
#define DISCWAVE_STEPPER(name) ARKode##name
#else
#define DISCWAVE_STEPPER(name) ERKStep##name
#endif

namespace discwave {
namespace {

/// sum = Σ weights · terms. The library's own, made for long vectors, would take a third of a step's time.
int combine(int count, sunrealtype* weights, N_Vector* terms, N_Vector sum) {
  for (sunindextype i = 0; i < NV_LENGTH_S(sum); ++i) {
    double total = 0;
    for (int term = 0; term < count; ++term) total += weights[term] * NV_DATA_S(terms[term])[i];
    NV_DATA_S(sum)[i] = total;
  }
  return 0;
}

}  // namespace

struct Integrator::Solver {
  std::size_t size = 0;
  Rates rates;
  SUNContext context = nullptr;
  N_Vector state = nullptr;
  void* memory = nullptr;
  double position = 0;
  /// ARKODE always advances direction · t, because version 6 cannot turn round when it is restarted.
  double direction = 1;
  int steps = 0;

  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() {
    if (memory != nullptr) DISCWAVE_STEPPER(Free)(&memory);
    if (state != nullptr) N_VDestroy(state);
    if (context != nullptr) SUNContext_Free(&context);
  }

  static int evaluate(sunrealtype t, N_Vector y, N_Vector rate, void* data) {
    const auto& solver = *static_cast<const Solver*>(data);
    solver.rates(solver.direction * t, {NV_DATA_S(y), solver.size}, {NV_DATA_S(rate), solver.size});
    // ARKODE's explicit stepper gives up at a refusal, but shortens a step whose error is huge.
    for (double& value : std::span(NV_DATA_S(rate), solver.size)) {
      value = std::abs(value) < 1e100 ? solver.direction * value : 1e100;
    }
    return 0;
  }
};

Integrator::Integrator(std::size_t size, Rates rates) : solver_(std::make_unique<Solver>()) {
  Solver& solver = *solver_;
  solver.size = size;
  solver.rates = std::move(rates);
#if SUNDIALS_VERSION_MAJOR >= 7
  if (SUNContext_Create(SUN_COMM_NULL, &solver.context) != 0) throw std::bad_alloc();
  SUNContext_ClearErrHandlers(solver.context);  // Failures are thrown, not printed.
#else
  if (SUNContext_Create(nullptr, &solver.context) != 0) throw std::bad_alloc();
#endif
  solver.state = N_VNew_Serial(static_cast<sunindextype>(size), solver.context);
  if (solver.state == nullptr) throw std::bad_alloc();
  solver.state->ops->nvlinearcombination = combine;
  N_VConst(0, solver.state);
  solver.memory = ERKStepCreate(Solver::evaluate, 0, solver.state, solver.context);
  if (solver.memory == nullptr) throw std::bad_alloc();
#if SUNDIALS_VERSION_MAJOR < 7
  ERKStepSetErrHandlerFn(
      solver.memory, [](int, const char*, const char*, char*, void*) {}, nullptr);
#endif
  ERKStepSetTableNum(solver.memory, ARKODE_FEHLBERG_13_7_8);
  DISCWAVE_STEPPER(SetUserData)(solver.memory, &solver);
  DISCWAVE_STEPPER(SetInterpolantDegree)(solver.memory, 1);  // Only the ends of steps are read.
  DISCWAVE_STEPPER(SetMaxErrTestFails)(solver.memory, 30);
  DISCWAVE_STEPPER(SetMaxFirstGrowth)(solver.memory, 100);
}

Integrator::~Integrator() = default;

void Integrator::start(double t, std::span<const double> y, double tolerance) {
  std::ranges::copy(y, NV_DATA_S(solver_->state));
  solver_->position = t;
  solver_->steps = 0;
  DISCWAVE_STEPPER(SStolerances)(solver_->memory, tolerance, tolerance);
}

bool Integrator::step_towards(double end) {
  Solver& solver = *solver_;
  if (std::abs(end - solver.position) <= 1e-13 * std::max(1.0, std::abs(end))) return false;
  if (solver.steps == 0) {
    solver.direction = end > solver.position ? 1 : -1;
    ERKStepReInit(solver.memory, Solver::evaluate, solver.direction * solver.position, solver.state);
  }
  const double stop = solver.direction * end;
  double reached = solver.direction * solver.position;
  DISCWAVE_STEPPER(SetStopTime)(solver.memory, stop);
  const int status = DISCWAVE_STEPPER(Evolve)(solver.memory, stop, solver.state, &reached, ARK_ONE_STEP);
  solver.position = solver.direction * reached;
  if (status < 0 || ++solver.steps > 1'000'000) {
    throw NumericalError(fmt::format("the integration stalled at {:g} after {} steps (ARKODE status {})",
                                     solver.position, solver.steps, status));
  }
  return true;
}

double Integrator::position() const { return solver_->position; }

std::span<const double> Integrator::state() const { return {NV_DATA_S(solver_->state), solver_->size}; }

}  // namespace discwave
