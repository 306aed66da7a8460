leapfind_need(python3-dev Python 3.10 COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core FREE_THREADED NOMINSIZE NB_SUPPRESS_WARNINGS
  native/arrow_export.cpp
  native/columns.cpp
  native/compile.cpp
  native/files.cpp
  native/module.cpp
  native/one_shot.cpp
  native/search.cpp
  native/str_search.cpp
  native/stream.cpp
  native/text.cpp
  $<TARGET_OBJECTS:leapfind_unicode_objects>
  $<TARGET_OBJECTS:leapfind_files_objects>
)
leapfind_configure(_core)
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 5)
# A module cannot take the archives that the command does, which are not position-independent.
target_link_libraries(_core PRIVATE
  leapfind_autotune_objects leapfind_extra_objects leapfind_internal ${CMAKE_DL_LIBS})
get_target_property(libraries leapfind_files LEAPFIND_LINKED)
foreach(library IN LISTS libraries)
  target_link_libraries(_core PRIVATE ${LEAPFIND_SHARED_${library}})
endforeach()

if(SKBUILD AND leapfind_with_GZIP AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # A wheel's repair brings along only what is linked, and so would miss a library loaded later.
  foreach(target leapfind_command _core)
    target_link_libraries(${target} PRIVATE -Wl,--no-as-needed ${LEAPFIND_SHARED_isal} -Wl,--as-needed)
  endforeach()
endif()
if(SKBUILD)
  install(TARGETS _core DESTINATION leapfind)
  install(TARGETS leapfind_command DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
