#include "compare/import/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "compare/import/athena.hpp"
#include "compare/import/formats.hpp"
#include "compare/import/raw_file.hpp"

namespace discwave {
namespace {

namespace fs = std::filesystem;

/// The format of a snapshot; empty for any other file.
std::string snapshot_format(const fs::path& path) {
  const fs::path extension = path.extension();
  if (path.filename().string().starts_with('.')) return "";
  if (pluto::owns(path)) return pluto::time_of(path) ? "PLUTO" : "";
  if (fargo3d::owns(path)) return fargo3d::time_of(path) ? "FARGO3D" : "";
  if (idefix::owns(path)) return "Idefix";
  if (extension == ".athdf") return "Athena++";
  if (extension != ".h5" && extension != ".hdf5") return "";
  const Hdf5Reader file(path);
  return is_athena(file) ? "Athena++" : file.has_attribute("/", "time") ? "HDF5" : "";
}

/// The name with a star for the last number of its stem.
std::string series_pattern(const fs::path& path) {
  std::string stem = path.stem().string();
  const std::size_t last = stem.find_last_of("0123456789");
  if (last == std::string::npos) return path.filename().string();
  const std::size_t first = stem.find_last_not_of("0123456789", last) + 1;
  return stem.replace(first, last + 1 - first, "*") + path.extension().string();
}

}  // namespace

SnapshotSeries find_snapshots(const fs::path& folder, const Monitor& monitor) {
  std::error_code error;
  std::map<std::string, SnapshotSeries> found;
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    if (entry.is_directory()) continue;
    const std::string format = snapshot_format(entry.path());
    if (format.empty()) continue;
    // The plain layout says nothing of names, so all such files are one series.
    SnapshotSeries& series =
        found[format == "HDF5" ? "*" + entry.path().extension().string() : series_pattern(entry.path())];
    series.format = format;
    series.files.push_back(entry.path());
  }
  if (error) refuse_file(folder, "cannot read it as a folder: " + error.message());
  // Other codes write VTK too, beside the files that can be read.
  const auto is_vtk = [](const auto& entry) { return entry.second.format == "Idefix"; };
  if (!std::ranges::all_of(found, is_vtk)) {
    std::erase_if(found, [&](const auto& entry) {
      return is_vtk(entry) && !idefix::is_signed(entry.second.files.front());
    });
  }
  if (found.empty()) {
    refuse_file(folder,
                "it holds no snapshots: no .athdf of Athena++, .vtk of Idefix, .dbl or .flt of PLUTO, "
                "gasdens*.dat of FARGO3D, or .h5 with the attribute `time`");
  }

  auto longest =
      std::ranges::max_element(found, {}, [](const auto& entry) { return entry.second.files.size(); });
  for (const auto& [pattern, series] : found) {
    if (series.format != longest->second.format) {
      refuse_file(folder,
                  fmt::format("it holds the snapshots of two codes, {} and {}; give each run a folder",
                              longest->first, pattern));
    }
    if (pattern != longest->first)
      monitor.note(fmt::format("{}: reading {}, and not {}", folder.string(), longest->first, pattern));
  }
  std::ranges::sort(longest->second.files);
  return std::move(longest->second);
}

std::vector<fs::path> with_folders_listed(const std::vector<fs::path>& paths, const Monitor& monitor) {
  std::vector<fs::path> files;
  for (const fs::path& path : paths) {
    std::error_code ignored;
    const auto listed =
        fs::is_directory(path, ignored) ? find_snapshots(path, monitor).files : std::vector{path};
    files.insert(files.end(), listed.begin(), listed.end());
  }
  return files;
}

}  // namespace discwave
