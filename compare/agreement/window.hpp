// The name by which release 1 installed this header.
#pragma once

#include "compare/forecast/window.hpp"
