// A user's own disc: temperature against height.
#pragma once

#include <string>

#include "linear/case/case.hpp"

namespace discwave {

/// Reads the file `disc.table`, or else takes the rows that `disc` holds, and leaves them in standard form:
/// z/H rising from 0, and temperature over that of the mid-plane. Rows already in that form keep every bit.
///
/// Rows may come in any order, from either side of the mid-plane or from both, if the sides agree. A table of
/// zone centres, which starts half a step up, is continued to z = 0 by a parabola.
/// Throws InputError with the file, the line and the cause; `source` names the case.
void load_disc_table(DiscSettings& disc, const std::string& source);

/// The same, where it is known whether the user gave `disc.scale_height`: without that, a file whose heights
/// are in a unit of length is refused. The form above takes any value but 1 as given.
void load_disc_table(DiscSettings& disc, const std::string& source, bool height_given);

}  // namespace discwave
