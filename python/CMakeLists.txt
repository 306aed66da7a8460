leapfind_need(python3-dev PACKAGE Python 3.10 COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS
  native/columns.cpp
  native/module.cpp
  native/search.cpp
  native/text.cpp
  $<TARGET_OBJECTS:leapfind_unicode_objects>
)
leapfind_configure(_core)
target_link_libraries(_core PRIVATE leapfind_reading_objects ${LEAPFIND_SHARED_UTF8PROC})

if(SKBUILD)
  # A wheel's repair brings along only what is linked, and so would miss a library loaded later.
  leapfind_need(libisal-dev LIBRARY LEAPFIND_isal isal)
  target_link_libraries(leapfind_command PRIVATE -Wl,--no-as-needed ${LEAPFIND_isal} -Wl,--as-needed)
  install(TARGETS _core DESTINATION leapfind)
  install(TARGETS leapfind_command DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
