#include "nonlinear/mesh/ranks.hpp"

namespace discwave {

RankSession::RankSession() = default;
RankSession::~RankSession() = default;

Ranks Ranks::world() { return {}; }

}  // namespace discwave
