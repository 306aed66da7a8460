// An older name for <leapfind/search.hpp>.
#pragma once

#include <leapfind/search.hpp>
