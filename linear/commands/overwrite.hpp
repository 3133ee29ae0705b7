#pragma once

#include <filesystem>
#include <string>

#include "linear/commands/command.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/hdf5.hpp"

namespace discwave {

/// A linear result takes seconds and may be written over; a run may have taken days. Throws InputError if
/// `path` holds a run, an import or a checkpoint, unless --force is given.
inline void require_no_run_at(const std::filesystem::path& path, const Arguments& arguments) {
  if (arguments.has("--force") || !is_hdf5(path)) return;
  std::string kind;
  try {
    kind = Hdf5Reader(path).text_attribute("/", "kind");
  } catch (const InputError&) {
    return;  // damaged, or not one of ours
  }
  if (kind == "run" || kind == "import" || kind == "checkpoint") {
    throw InputError(path.string() + ": holds a finished " + kind +
                     "; choose another name, or give --force to replace it");
  }
}

}  // namespace discwave
