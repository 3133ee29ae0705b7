// The gnuplot program: how it is started, and how text is handed to it safely.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace discwave {

/// `bytes` as a gnuplot string. Everything but letters and spaces is written as an octal escape, which
/// gnuplot resolves only after it has looked for back-quotes and macros.
[[nodiscard]] std::string gnuplot_string(std::string_view bytes);

/// A private folder for a script, its data and its output. It is removed with this object.
class GnuplotFolder {
 public:
  /// Throws PlotError.
  GnuplotFolder();
  ~GnuplotFolder();
  GnuplotFolder(const GnuplotFolder&) = delete;
  GnuplotFolder& operator=(const GnuplotFolder&) = delete;

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

  /// These throw PlotError; `read` does so for an empty file too.
  void write(const std::string& name, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  /// Runs gnuplot on `script`, without a shell and without the user's start-up file. Throws PlotError.
  void run(const std::string& script) const;

 private:
  std::filesystem::path path_;
};

}  // namespace discwave
