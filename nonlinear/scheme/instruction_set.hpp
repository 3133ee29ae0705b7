// The kernels are compiled for several instruction sets, and the best that the processor has is chosen at run
// time.
#pragma once

#include <string>
#include <vector>

namespace discwave {

/// Those of "AVX-512", "AVX2", "SSE4", "NEON" and "portable" that this build and processor have, best first.
[[nodiscard]] std::vector<std::string> instruction_sets();

/// The one in use.
[[nodiscard]] std::string instruction_set();

/// Chooses one for the whole process, while no solver exists. Throws InputError if it is not available.
void use_instruction_set(const std::string& name);

}  // namespace discwave
