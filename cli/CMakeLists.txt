leapfind_need(libcli11-dev CLI11 2.1 CONFIG)
find_package(fmt 8 CONFIG REQUIRED)

leapfind_sources(sources . platform)
add_executable(leapfind_command ${sources})
leapfind_configure(leapfind_command)
leapfind_join(leapfind_command . platform)
# Parsing the arguments needs no speed, and CLI11 takes long to optimise.
leapfind_lower_optimisation(quick -O1)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS ${quick})
# It uses only the public interface, but links the archives, so that it starts fast and needs no
# library of ours beside it.
target_link_libraries(leapfind_command PRIVATE
  leapfind_autotune_internal leapfind_unicode_internal CLI11::CLI11 leapfind_json)
# The entry point on Windows is wmain.
target_link_options(leapfind_command PRIVATE $<$<BOOL:${MINGW}>:-municode>)
set_target_properties(leapfind_command PROPERTIES
  OUTPUT_NAME leapfind RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  # On Windows it gets an import library too, which must not replace that of the DLL.
  ARCHIVE_OUTPUT_NAME leapfind_command)
