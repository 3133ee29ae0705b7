// What a launcher such as mpirun or srun has told this process, through its environment.
#pragma once

namespace discwave {

struct Launch {
  int ranks = 1;        ///< how many were started; where the launcher does not say, the fewest possible
  bool shared = false;  ///< there may be other ranks, so MPI must be asked
};

[[nodiscard]] Launch this_launch();

}  // namespace discwave
