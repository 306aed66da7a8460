leapfind_add_objects(leapfind_unicode_objects .)
target_include_directories(leapfind_unicode_objects PRIVATE ../.. ${PROJECT_SOURCE_DIR}/include)
target_include_directories(leapfind_unicode_objects SYSTEM PRIVATE ${LEAPFIND_utf8proc_h})

leapfind_add_library(leapfind_unicode unicode leapfind_unicode_objects)
target_link_libraries(leapfind_unicode
  PUBLIC leapfind
  PRIVATE $<BUILD_INTERFACE:${LEAPFIND_SHARED_utf8proc}> $<INSTALL_INTERFACE:utf8proc>)
target_link_libraries(leapfind_unicode_internal PUBLIC leapfind_internal ${LEAPFIND_utf8proc})
