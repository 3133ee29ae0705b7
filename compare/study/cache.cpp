#include "compare/study/cache.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include "linear/io/errors.hpp"
#include "linear/io/files.hpp"
#include "nonlinear/run/run.hpp"

namespace discwave {
namespace {

std::string identity(const Case& setup) {
  return fmt::format("solver_version = {}\n{}", solver_version, canonical_text(setup));
}

/// FNV-1a, which unlike std::hash is the same in every build.
std::uint64_t stable_hash(const std::string& text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

bool is_same_file(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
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

Claim::Claim(const std::filesystem::path& file) : lock_(file.string() + ".lock") {
  const int descriptor = open(lock_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    throw IoError(fmt::format("{}: {}", lock_.string(), std::generic_category().message(errno)));
  }
  const bool taken = flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  // The last holder may have removed the file after we opened it.
  if (taken || !is_same_file(descriptor, lock_)) {
    close(descriptor);
    return;
  }
  descriptor_ = descriptor;
}

Claim::~Claim() {
  if (!held()) return;
  unlink(lock_.c_str());
  close(descriptor_);
}

}  // namespace discwave
