leapfind_need(libcli11-dev PACKAGE CLI11 2.1 CONFIG)
find_package(fmt 8 CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp platform/*.cpp)
add_executable(leapfind_command ${sources})
leapfind_configure(leapfind_command)
leapfind_precompile(leapfind_command <fmt/format.h>)
# Parsing the arguments needs no speed, and CLI11 takes long to optimise.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
# It uses only the public interface, but links the archives, so that it starts fast and needs no
# library of ours beside it.
target_link_libraries(leapfind_command PRIVATE
  leapfind_autotune_internal leapfind_unicode_internal CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(leapfind_command PROPERTIES
  OUTPUT_NAME leapfind RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
