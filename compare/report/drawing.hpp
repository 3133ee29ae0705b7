// From a figure to the bytes of a picture, through one gnuplot script.
#pragma once

#include <string>
#include <vector>

#include "compare/report/figure.hpp"

namespace discwave {

enum class Format { svg, pdf, png };

/// The picture in each of `formats`, in their order. Throws PlotError.
[[nodiscard]] std::vector<std::string> draw(const Figure& figure, const std::vector<Format>& formats);

}  // namespace discwave
