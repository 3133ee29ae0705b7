// What the commands that write reports share.
#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>

#include <nlohmann/json.hpp>

#include "linear/commands/command.hpp"
#include "linear/commands/or_null.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/files.hpp"
#include "linear/io/hdf5.hpp"
#include "linear/io/text.hpp"

namespace discwave {

/// Whether the user means a result rather than a case, even if the file is missing or damaged.
inline bool names_a_result(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return extension == ".h5" || extension == ".hdf5" || is_hdf5(path);
}

/// Creates the folder, and checks before any computing that the report can be written there.
inline void require_report_folder(const std::filesystem::path& folder) {
  require_writable_folder(folder);
  require_writable_folder(folder / "figures");
  require_writable_file(folder / "report.html");
  require_writable_file(folder / "report.json");
}

/// Gives `warnings` now, and returns a monitor that does not repeat them.
inline Monitor forewarned(const Monitor& monitor, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) monitor.warn(warning);
  Monitor terse = monitor;
  terse.warn = [monitor, warnings](const std::string& warning) {
    if (std::ranges::count(warnings, warning) == 0) monitor.warn(warning);
  };
  return terse;
}

/// `monitor`, for work that has no state to save: asked to stop, it does so at its next word of progress.
inline Monitor interruptible(const Monitor& monitor) {
  Monitor watchful = monitor;
  watchful.progress = [monitor](const std::string& task, double done) {
    if (monitor.should_stop())
      throw Stopped("stopped before the report was written; the same command goes on from the finished runs");
    monitor.progress(task, done);
  };
  return watchful;
}

}  // namespace discwave
