#include "compare/verify/bench.hpp"

namespace discwave {

const RunResult& Bench::run(const Case& setup) {
  const std::string key = canonical_text(setup);
  if (!runs_.contains(key)) runs_.emplace(key, solver_(setup));
  return runs_.at(key);
}

const Response& Bench::response(const Case& setup) {
  return responses_.try_emplace(canonical_text(setup), setup).first->second;
}

}  // namespace discwave
