cmake_minimum_required(VERSION 3.21)
project(leapfind VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "Exact pattern search, tuned for the CPU it runs on")

option(LEAPFIND_BUILD_AUTOTUNE "Build the tuner and the command" ${PROJECT_IS_TOP_LEVEL})
option(LEAPFIND_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LEAPFIND_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(LEAPFIND_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(LEAPFIND_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)

add_subdirectory(kernels)
if(LEAPFIND_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(LEAPFIND_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
