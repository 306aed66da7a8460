add_library(leapfind_unicode_objects OBJECT unicode_searcher.cpp utf8proc_data.cpp)
leapfind_configure(leapfind_unicode_objects)
target_include_directories(leapfind_unicode_objects PRIVATE ../.. ${PROJECT_SOURCE_DIR}/include)
target_include_directories(leapfind_unicode_objects SYSTEM PRIVATE ${LEAPFIND_utf8proc_h})

# For the command, whose start a shared library would slow.
leapfind_need(libutf8proc-dev LIBRARY LEAPFIND_utf8proc libutf8proc.a utf8proc)

leapfind_add_library(leapfind_unicode unicode leapfind_unicode_objects)
target_link_libraries(leapfind_unicode
  PUBLIC leapfind
  PRIVATE $<BUILD_INTERFACE:${LEAPFIND_SHARED_UTF8PROC}> $<INSTALL_INTERFACE:utf8proc>)
set_target_properties(leapfind_unicode PROPERTIES INSTALL_RPATH $ORIGIN)
target_link_libraries(leapfind_unicode_internal PUBLIC leapfind_internal ${LEAPFIND_utf8proc})
