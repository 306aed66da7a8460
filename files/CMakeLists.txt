leapfind_need(libfmt-dev PACKAGE fmt 8 CONFIG)

leapfind_add_objects(leapfind_files_objects
  platform chain source unpack decode records search warnings api)
leapfind_precompile(leapfind_files_objects <fmt/format.h>)
target_include_directories(leapfind_files_objects PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(leapfind_files_objects PUBLIC leapfind_internal fmt::fmt)

leapfind_add_library(leapfind_files files leapfind_files_objects)
target_link_libraries(leapfind_files PUBLIC leapfind PRIVATE ${CMAKE_DL_LIBS} $<INSTALL_INTERFACE:fmt>
  $<BUILD_INTERFACE:fmt::fmt>)
target_link_libraries(leapfind_files_internal PUBLIC ${CMAKE_DL_LIBS})
set_target_properties(leapfind_files PROPERTIES INSTALL_RPATH $ORIGIN)

set(libraries bz2 lz4 lzma utf8proc zstd)
set(headers bzlib.h lz4frame.h lzma.h utf8proc.h zstd.h)
foreach(library header IN ZIP_LISTS libraries headers)
  string(MAKE_C_IDENTIFIER LEAPFIND_${header} folder)
  leapfind_need(lib${library}-dev PATH ${folder} ${header})
  target_include_directories(leapfind_files_objects SYSTEM PRIVATE ${${folder}})
  leapfind_need(lib${library}-dev LIBRARY LEAPFIND_SHARED_${library} ${library})
  target_link_libraries(leapfind_files PRIVATE
    $<BUILD_INTERFACE:${LEAPFIND_SHARED_${library}}> $<INSTALL_INTERFACE:${library}>)
  # The command takes archives, since each shared library would add to the start of every search.
  leapfind_need(lib${library}-dev LIBRARY LEAPFIND_${library} lib${library}.a ${library})
  target_link_libraries(leapfind_files_internal PUBLIC ${LEAPFIND_${library}})
endforeach()
leapfind_need(libisal-dev PATH LEAPFIND_isal_h isa-l/igzip_lib.h)
target_include_directories(leapfind_files_objects SYSTEM PRIVATE ${LEAPFIND_isal_h})
