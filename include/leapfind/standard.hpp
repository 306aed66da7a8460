// Every C++ header includes this one first.
#pragma once

// A compiler goes on after #error, and buries it under thousands of lines. It stops at once at a
// file that is missing, so the message is that file's name.
#if (defined(_MSVC_LANG) ? _MSVC_LANG : __cplusplus) < 202002L
#include "leapfind's C++ headers need C++20; with an older standard, include <leapfind/leapfind.h>"
#endif

#include <leapfind/export.h>
