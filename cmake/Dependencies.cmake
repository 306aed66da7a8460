# How the project finds the libraries that it uses.

option(LEAPFIND_FETCH "Fetch Highway and nlohmann/json if they are not installed" ON)
set(LEAPFIND_ARCHIVES "" CACHE PATH "A folder from which to fetch highway.tar.gz and json.tar.gz")

function(leapfind_check debian found)
  if(NOT found)
    message(FATAL_ERROR "A library is missing. On Debian and Ubuntu: apt install ${debian}")
  endif()
endfunction()

# As find_package, but names what to install if it fails.
macro(leapfind_need debian name)
  find_package(${name} ${ARGN} QUIET)
  leapfind_check(${debian} "${${name}_FOUND}")
endmacro()

# Sets <library>_found, and LEAPFIND_<library>_h to the header's folder. LEAPFIND_SHARED_<library> is
# the library as a linker would choose it, and LEAPFIND_<library> is its archive if there is one.
# The command takes archives, since each shared library would add to the start of every search.
function(leapfind_find_library library header)
  find_path(LEAPFIND_${library}_h ${header})
  # MSVC's archives have a suffix, since an import library has the plain name.
  find_library(LEAPFIND_SHARED_${library} NAMES ${library} ${library}_static)
  find_library(LEAPFIND_${library} NAMES lib${library}.a ${library}_static ${library})
  set(${library}_found FALSE PARENT_SCOPE)
  if(LEAPFIND_${library}_h AND LEAPFIND_${library})
    set(${library}_found TRUE PARENT_SCOPE)
  endif()
endfunction()

# Sets leapfind_with_<PART> by the option LEAPFIND_WITH_<PART>, and by whether its library is there.
function(leapfind_optional part debian found)
  set(option LEAPFIND_WITH_${part})
  set(${option} AUTO CACHE STRING "ON, OFF, or AUTO to use ${debian} if it is installed")
  if(NOT ${option})
    set(found FALSE)
  elseif(NOT ${option} STREQUAL "AUTO")
    leapfind_check(${debian} "${found}")
  elseif(NOT found)
    message(NOTICE "leapfind is built without ${part}, which needs what Debian calls ${debian}.")
  endif()
  set(leapfind_with_${part} "${found}" CACHE INTERNAL "")
endfunction()

# Makes the target leapfind_<name>, which gives the headers of `imported`. If that library is not
# installed, they come from the folder `headers` of a release, whose own build is not run.
function(leapfind_headers name imported debian url sha256 headers)
  if(TARGET ${imported})
    set(folders $<TARGET_PROPERTY:${imported},INTERFACE_INCLUDE_DIRECTORIES>)
  else()
    leapfind_check(${debian} ${LEAPFIND_FETCH})
    if(LEAPFIND_ARCHIVES)
      set(url ${LEAPFIND_ARCHIVES}/${name}.tar.gz)
    endif()
    if(POLICY CMP0135)
      cmake_policy(SET CMP0135 NEW)
    endif()
    include(FetchContent)
    FetchContent_Declare(leapfind_${name} URL ${url} URL_HASH SHA256=${sha256} SOURCE_SUBDIR no-build)
    FetchContent_MakeAvailable(leapfind_${name})
    set(folders ${leapfind_${name}_SOURCE_DIR}/${headers})
  endif()
  add_library(leapfind_${name} INTERFACE)
  target_include_directories(leapfind_${name} SYSTEM INTERFACE ${folders})
endfunction()

find_package(Threads REQUIRED)

# Highway's headers alone: kernels/core/per_target.hpp says why.
find_package(hwy 1.0.3 CONFIG QUIET)
leapfind_headers(highway hwy::hwy libhwy-dev
  https://github.com/google/highway/archive/refs/tags/1.2.0.tar.gz
  7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343 .)

find_package(nlohmann_json 3.9 QUIET)
leapfind_headers(json nlohmann_json::nlohmann_json nlohmann-json3-dev
  https://github.com/nlohmann/json/archive/refs/tags/v3.11.3.tar.gz
  0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406 include)
