// An older name for <leapfind/leapfind.hpp>.
#pragma once

#include <leapfind/leapfind.hpp>
