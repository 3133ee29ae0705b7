// Reads study files; docs/studies.md describes them.
#include <algorithm>

#include <fmt/format.h>

#include "compare/study/members.hpp"
#include "compare/study/study.hpp"
#include "linear/case/keys.hpp"
#include "linear/case/schema.hpp"
#include "linear/io/built_in.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/hdf5.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

namespace fs = std::filesystem;
using Kind = TomlValue::Kind;

bool is_file(const fs::path& path) {
  std::error_code error;
  const auto status = fs::status(path, error);
  return fs::exists(status) && !fs::is_directory(status);
}

std::optional<std::string_view> built_in_text(const std::string& name) {
  return built_in_file("studies/" + lower_case(name) + ".toml");
}

/// Such as `forcing.mach` and `forcing.amplitude`, of which a case takes one.
bool is_same_setting(const std::string& key, const std::string& other) {
  return key == other || schema_key(key).rival == other;
}

class StudyReader {
 public:
  explicit StudyReader(std::string source) : source_(std::move(source)) {}

  [[nodiscard]] std::string place(const TomlValue& value) const {
    return fmt::format("{}, line {}", source_, value.line);
  }

  void allow_only(const TomlValue& table, const std::vector<std::string>& keys) const {
    for (const auto& item : table.items) {
      if (std::ranges::count(keys, item.key) > 0) continue;
      throw InputError(
          fmt::format("{}: unknown key {} in a study, whose case keys go under `set` or `sweep`; {}",
                      place(item), excerpt(item.key), suggestion(item.key, keys)));
    }
  }

  /// The item `key` of `table`, or an empty one.
  [[nodiscard]] TomlValue item(const TomlValue& table, const char* key, Kind kind, const char* wanted) const {
    const TomlValue* found = table.find(key);
    if (found == nullptr) return {.kind = kind};
    if (found->kind != kind) throw InputError(fmt::format("{}: {} must be {}", place(*found), key, wanted));
    return *found;
  }

  [[nodiscard]] Block block(const TomlValue& table) const {
    Block block;
    std::vector<std::string> keys;
    const auto new_key = [&](const TomlValue& value) {
      auto key = full_key_name(value.key, place(value));
      for (const auto& earlier : keys) {
        if (!is_same_setting(key, earlier)) continue;
        throw InputError(fmt::format("{}: {} clashes with the {} before it", place(value), key, earlier));
      }
      return keys.emplace_back(std::move(key));
    };
    for (const auto& value : flattened(item(table, "set", Kind::table, "a table of case keys"))) {
      block.settings.push_back(new_key(value) + "=" + value.written());
    }
    for (const auto& list : flattened(item(table, "sweep", Kind::table, "a table of case keys"))) {
      Sweep& sweep = block.sweeps.emplace_back(Sweep{new_key(list), {}});
      if (list.kind != Kind::list) {
        throw InputError(
            fmt::format("{}: a sweep is a list, as in {} = [{}]", place(list), sweep.key, list.written()));
      }
      for (const auto& value : list.items) sweep.values.push_back(value.written());
    }
    return block;
  }

  /// Each [[runs]], within the sweeps of the whole study.
  [[nodiscard]] std::vector<Block> blocks(const TomlValue& root, const std::vector<Sweep>& outer) const {
    std::vector<Block> all;
    for (const auto& table : item(root, "runs", Kind::list, "written as [[runs]]").items) {
      if (table.kind != Kind::table) throw InputError(place(table) + ": runs must be written as [[runs]]");
      allow_only(table, {"set", "sweep"});
      Block& added = all.emplace_back(block(table));
      refuse_swept(added.settings, outer, place(table));
      added.sweeps.insert(added.sweeps.begin(), outer.begin(), outer.end());
    }
    if (all.empty()) all.push_back({.sweeps = outer});
    return all;
  }

  static void refuse_swept(const std::vector<std::string>& settings, const std::vector<Sweep>& sweeps,
                           const std::string& where) {
    for (const auto& setting : settings) {
      const auto key = full_key_name(setting.substr(0, setting.find('=')), where);
      for (const auto& sweep : sweeps) {
        if (!is_same_setting(key, sweep.key)) continue;
        throw InputError(
            fmt::format("{}: {} cannot be set, since the study sweeps {}", where, key, sweep.key));
      }
    }
  }

 private:
  std::string source_;
};

TomlValue built_in_toml(const std::string& name) {
  if (const auto text = built_in_text(name)) return parse_toml(*text, name);
  std::vector<std::string> names;
  for (const auto& path : built_in_files("studies/")) names.push_back(fs::path(path).stem().string());
  throw InputError(
      fmt::format("{}: no such file, and no built-in study of that name; {}", name, suggestion(name, names)));
}

/// `folder` is that of the study's file; a built-in study has none.
Study read_study(const TomlValue& root, const std::string& source, const std::vector<std::string>& overrides,
                 const std::optional<fs::path>& folder) {
  const StudyReader reader(source);
  reader.allow_only(root, {"title", "case", "same_amplitude", "calibration_zones", "set", "sweep", "runs"});

  auto base = reader.item(root, "case", Kind::text, "a built-in case or a file, in quotes").text;
  if (base.empty()) throw InputError(source + ": a study names its case, as in case = \"polytropic\"");
  const auto built_in_case = built_in_file("cases/" + lower_case(base) + ".toml");
  const auto case_file = folder.value_or(fs::path()) / base;
  const bool from_file = !built_in_case || (folder && is_file(case_file));

  LadderRules rules{.calibration_zones =
                        reader.item(root, "calibration_zones", Kind::number, "a number").number};
  for (const auto& key : reader.item(root, "same_amplitude", Kind::list, "a list of case keys").items) {
    rules.same_amplitude.push_back(full_key_name(key.text, reader.place(key)));
  }

  const Block common = reader.block(root);
  const auto blocks = reader.blocks(root, common.sweeps);
  for (const auto& block : blocks) StudyReader::refuse_swept(overrides, block.sweeps, source + ", --set");

  Study study;
  study.name = fs::path(source).stem().string();
  study.title = reader.item(root, "title", Kind::text, "text").text;
  if (study.title.empty()) study.title = study.name;
  const auto make_case = [&](const std::vector<std::string>& own) {
    auto settings = common.settings;
    settings.insert(settings.end(), own.begin(), own.end());
    settings.insert(settings.end(), overrides.begin(), overrides.end());
    Case setup =
        from_file ? load_case(case_file.string(), settings) : parse_case(*built_in_case, base, settings);
    setup.name = study.name;
    setup.source = source;
    return setup;
  };
  study.members = make_members(blocks, make_case, rules, source);
  return study;
}

}  // namespace

bool is_study(const std::string& file_or_name) {
  if (!is_file(file_or_name)) return built_in_text(file_or_name).has_value();
  // A pipe could not be read a second time.
  if (std::error_code error; !fs::is_regular_file(file_or_name, error) || is_hdf5(file_or_name)) return false;
  const auto root = read_toml(file_or_name);
  return std::ranges::any_of(std::array{"case", "set", "sweep", "runs"},
                             [&](const char* key) { return root.find(key) != nullptr; });
}

Study load_study(const std::string& file_or_name, const std::vector<std::string>& overrides) {
  if (!is_file(file_or_name)) return built_in_study(file_or_name, overrides);
  return read_study(read_toml(file_or_name), file_or_name, overrides, fs::path(file_or_name).parent_path());
}

Study built_in_study(const std::string& name, const std::vector<std::string>& overrides) {
  return read_study(built_in_toml(name), name, overrides, {});
}

}  // namespace discwave
