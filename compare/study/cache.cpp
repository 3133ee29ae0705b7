#include "compare/study/cache.hpp"

#include <cmath>
#include <cstdint>
#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include "linear/io/errors.hpp"
#include "linear/io/file_lock.hpp"
#include "linear/io/files.hpp"
#include "linear/io/number.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

std::string identity(const Case& setup) {
  return fmt::format("solver_version = {}\n{}", solver_version, canonical_text(setup));
}

}  // namespace

std::filesystem::path RunCache::result_path(const Case& setup) const {
  return folder_ / fmt::format("run-{}x{}-{:016x}.h5", setup.grid.radial_zones, setup.grid.polar_zones,
                               stable_hash(identity(setup)));
}

std::filesystem::path RunCache::amplitude_path(const Case& calibration) const {
  return folder_ / fmt::format("amplitude-{:016x}.txt", stable_hash(identity(calibration)));
}

std::optional<double> RunCache::amplitude(const Case& calibration) const {
  std::ifstream file(amplitude_path(calibration));
  double value = 0;
  if (!(file >> value >> std::ws) || !std::isfinite(value)) return std::nullopt;
  std::ostringstream rest;
  rest << file.rdbuf();
  if (rest.str() != identity(calibration)) return std::nullopt;
  return value;
}

void RunCache::store_amplitude(const Case& calibration, double amplitude) const {
  write_file(amplitude_path(calibration), fmt::format("{}\n{}", amplitude, identity(calibration)));
}

std::optional<Case> RunCache::case_to_run(const Member& member) const {
  if (!member.calibration) return member.setup;
  const auto found = amplitude(*member.calibration);
  if (!found) return std::nullopt;
  return with_amplitude(member.setup, *found);
}

std::optional<std::filesystem::path> RunCache::finished(const Member& member) const {
  const auto setup = case_to_run(member);
  if (!setup || !is_finished_run(result_path(*setup), *setup)) return std::nullopt;
  return result_path(*setup);
}

Claim::Claim(const std::filesystem::path& file) : lock_(std::make_unique<FileLock>(file.string() + ".lock")) {
  if (lock_->error()) throw IoError(fmt::format("{}.lock: {}", file.string(), lock_->error().message()));
}

Claim::~Claim() = default;

bool Claim::held() const { return !lock_->busy(); }

}  // namespace discwave
