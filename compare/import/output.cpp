#include "compare/import/output.hpp"

#include <fmt/format.h>

#include "linear/io/errors.hpp"
#include "linear/io/hdf5.hpp"

namespace discwave {

void protect_runs(const std::filesystem::path& output, bool force) {
  if (force || !is_hdf5(output)) return;
  const Hdf5Reader file(output);
  if (file.has_attribute("/", "kind") && file.text_attribute("/", "kind") == "export") return;
  throw InputError(fmt::format("{} holds a result or a snapshot; --force replaces it", output.string()));
}

}  // namespace discwave
