# Installation, and the files by which other builds find it.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/leapfind)

# These two have helpers of the command and of the Python module.
install(DIRECTORY include/leapfind TYPE INCLUDE
  PATTERN report.hpp EXCLUDE PATTERN arrow_export.hpp EXCLUDE)
install(TARGETS leapfind EXPORT leapfind-targets)
install(EXPORT leapfind-targets NAMESPACE leapfind:: DESTINATION ${package_dir})

if(TARGET leapfind_unicode)
  install(TARGETS leapfind_unicode EXPORT leapfind-targets)
endif()
if(TARGET leapfind_files)
  install(TARGETS leapfind_files EXPORT leapfind-targets)
endif()
if(LEAPFIND_BUILD_AUTOTUNE)
  install(TARGETS leapfind_command)
  install(FILES cli/leapfind.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES cli/leapfind.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME leapfind)
  install(FILES ${leapfind_stored_profiles} DESTINATION ${CMAKE_INSTALL_DATADIR}/leapfind/profiles)
  # An export of its own, so that a program that only searches needs none of its dependencies.
  install(TARGETS leapfind_autotune EXPORT leapfind-autotune-targets)
  install(EXPORT leapfind-autotune-targets NAMESPACE leapfind:: DESTINATION ${package_dir})
endif()

configure_package_config_file(cmake/leapfind-config.cmake.in leapfind-config.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(leapfind-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/leapfind-config.cmake
  ${PROJECT_BINARY_DIR}/leapfind-config-version.cmake
  DESTINATION ${package_dir})

# pkg-config. A static build lists what it needs in Libs, so that a plain `cc` link works.
set(pc_to_prefix ${CMAKE_INSTALL_PREFIX})
cmake_path(RELATIVE_PATH pc_to_prefix BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR
  BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE pc_includedir)
set(pc_libraries "")
if(NOT BUILD_SHARED_LIBS)
  list(JOIN leapfind_runtime " -l" runtime)
  set(pc_libraries "-l${runtime} -pthread")
endif()
configure_file(cmake/leapfind.pc.in leapfind.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/leapfind.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(pc_file_libraries "")
if(TARGET leapfind_files AND NOT BUILD_SHARED_LIBS)
  get_target_property(file_libraries leapfind_files LEAPFIND_LINKED)
  list(APPEND file_libraries fmt ${CMAKE_DL_LIBS})
  list(TRANSFORM file_libraries PREPEND -l)
  list(JOIN file_libraries " " pc_file_libraries)
endif()
foreach(part unicode files)
  if(TARGET leapfind_${part})
    configure_file(cmake/leapfind-${part}.pc.in leapfind-${part}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/leapfind-${part}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  endif()
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "The leapfind maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  if(leapfind_with_GZIP)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS libisal2)  # loaded on first use, so not detected
  endif()
  if(NOT BUILD_SHARED_LIBS)
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS
      "libbz2-dev, libfmt-dev, libhwloc-dev, liblz4-dev, liblzma-dev, libutf8proc-dev, libzstd-dev")
  endif()
  include(CPack)
endif()
