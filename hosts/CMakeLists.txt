# Each host is built if its headers are found. LEAPFIND_WITH_<HOST> makes that a must, or leaves it out.

# A module has its own copy of the library, so that the host needs no path to find one.
function(leapfind_add_module target name source)
  add_library(${target} MODULE ${source})
  leapfind_configure(${target})
  target_include_directories(${target} PRIVATE .)
  if(BUILD_SHARED_LIBS)
    target_link_libraries(${target} PRIVATE leapfind_extra_objects leapfind_fallback_object leapfind_internal)
  else()
    target_link_libraries(${target} PRIVATE leapfind)
  endif()
  target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs=ALL>)
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME leapfind LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${name})
  add_dependencies(leapfind_hosts ${target})
endfunction()
add_custom_target(leapfind_hosts)

find_path(LEAPFIND_sqlite3_h sqlite3ext.h)
leapfind_optional(SQLITE libsqlite3-dev "${LEAPFIND_sqlite3_h}")
if(leapfind_with_SQLITE)
  leapfind_add_module(leapfind_sqlite sqlite sqlite/extension.cpp)
  target_include_directories(leapfind_sqlite SYSTEM PRIVATE ${LEAPFIND_sqlite3_h})
  target_link_libraries(leapfind_sqlite PRIVATE leapfind_json)
  # SQLite adds this system's suffix for libraries to a name that has none.
  set_target_properties(leapfind_sqlite PROPERTIES SUFFIX ${CMAKE_SHARED_LIBRARY_SUFFIX})
  if(LEAPFIND_INSTALL)
    install(TARGETS leapfind_sqlite DESTINATION ${CMAKE_INSTALL_LIBDIR}/sqlite3)
  endif()
endif()

find_program(LEAPFIND_PG_CONFIG pg_config)
if(LEAPFIND_PG_CONFIG AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
  foreach(folder includedir-server pkglibdir sharedir)
    execute_process(COMMAND ${LEAPFIND_PG_CONFIG} --${folder}
      OUTPUT_VARIABLE postgresql_${folder} OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endforeach()
  find_path(LEAPFIND_postgres_h postgres.h PATHS ${postgresql_includedir-server} NO_DEFAULT_PATH)
endif()
leapfind_optional(POSTGRESQL postgresql-server-dev-all "${LEAPFIND_postgres_h}")
if(leapfind_with_POSTGRESQL)
  leapfind_add_module(leapfind_postgresql postgresql postgresql/extension.cpp)
  target_include_directories(leapfind_postgresql SYSTEM PRIVATE ${LEAPFIND_postgres_h})
  # Before release 16, PostgreSQL's macros do not mark what a module exports.
  set_target_properties(leapfind_postgresql PROPERTIES CXX_VISIBILITY_PRESET default)
  if(LEAPFIND_INSTALL)
    # The server looks only in its own folders. They get the files in a system-wide installation, and
    # any other prefix stands for their /usr.
    install(CODE "
      set(modules \"${postgresql_pkglibdir}\")
      set(scripts \"${postgresql_sharedir}/extension\")
      if(NOT CMAKE_INSTALL_PREFIX STREQUAL \"/usr/local\")
        get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}\" ABSOLUTE)
        foreach(folder modules scripts)
          string(REGEX REPLACE \"^/usr/\" / \${folder} \"\${\${folder}}\")
          string(PREPEND \${folder} \"\${prefix}\")
        endforeach()
      endif()
      file(INSTALL \"$<TARGET_FILE:leapfind_postgresql>\" TYPE MODULE DESTINATION \"\${modules}\")
      file(INSTALL \"${CMAKE_CURRENT_SOURCE_DIR}/postgresql/\" DESTINATION \"\${scripts}\"
        FILES_MATCHING PATTERN *.control PATTERN *.sql)"
      COMPONENT postgresql)
  endif()
endif()

leapfind_find_library(re2 re2/filtered_re2.h)
leapfind_optional(RE2 libre2-dev "${re2_found}")
if(leapfind_with_RE2 AND TARGET leapfind_unicode)
  add_library(leapfind_re2 INTERFACE)
  target_include_directories(leapfind_re2 INTERFACE re2)
  target_include_directories(leapfind_re2 SYSTEM INTERFACE ${LEAPFIND_re2_h})
  target_link_libraries(leapfind_re2 INTERFACE ${LEAPFIND_SHARED_re2})
  if(LEAPFIND_INSTALL)
    install(DIRECTORY re2/leapfind TYPE INCLUDE)
  endif()
endif()
