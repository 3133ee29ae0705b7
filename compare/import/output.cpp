#include "compare/import/output.hpp"

#include "linear/case/output_guard.hpp"
#include "linear/io/hdf5.hpp"

namespace discwave {

void protect_runs(const std::filesystem::path& output, bool force) {
  if (is_hdf5(output)) require_replaceable({.path = output, .kind = "export", .force = force});
}

}  // namespace discwave
