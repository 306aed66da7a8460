# Installation, and the files by which other builds find it.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/leapfind)

install(DIRECTORY include/leapfind TYPE INCLUDE)
install(TARGETS leapfind EXPORT leapfind-targets)
install(EXPORT leapfind-targets NAMESPACE leapfind:: DESTINATION ${package_dir})

if(LEAPFIND_BUILD_AUTOTUNE)
  install(TARGETS leapfind_command)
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
