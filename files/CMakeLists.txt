leapfind_need(libfmt-dev fmt 8 CONFIG)

leapfind_need(libc6-dev Iconv)

leapfind_add_objects(leapfind_files_objects
  platform chain source unpack decode records search warnings api)
leapfind_join(leapfind_files_objects platform source unpack decode records)
leapfind_join(leapfind_files_objects search warnings api)
target_include_directories(leapfind_files_objects PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(leapfind_files_objects PUBLIC leapfind_internal fmt::fmt)

leapfind_add_library(leapfind_files files leapfind_files_objects)
target_link_libraries(leapfind_files PUBLIC leapfind PRIVATE ${CMAKE_DL_LIBS} $<INSTALL_INTERFACE:fmt>
  $<BUILD_INTERFACE:fmt::fmt>)
target_link_libraries(leapfind_files_internal PUBLIC ${CMAKE_DL_LIBS})

# Links what leapfind_find_library has found. The property LEAPFIND_LINKED lists the names.
function(leapfind_link_to_files library)
  target_link_libraries(leapfind_files PRIVATE
    $<BUILD_INTERFACE:${LEAPFIND_SHARED_${library}}> $<INSTALL_INTERFACE:${library}>)
  target_link_libraries(leapfind_files_internal PUBLIC ${LEAPFIND_${library}})
  set_property(TARGET leapfind_files APPEND PROPERTY LEAPFIND_LINKED ${library})
endfunction()

leapfind_link_to_files(utf8proc)
target_include_directories(leapfind_files_objects SYSTEM PRIVATE ${LEAPFIND_utf8proc_h})

if(NOT Iconv_IS_BUILT_IN)
  leapfind_find_library(iconv iconv.h)
  leapfind_link_to_files(iconv)
  target_include_directories(leapfind_files_objects SYSTEM PRIVATE ${LEAPFIND_iconv_h})
endif()

set(formats GZIP BZIP2 LZ4 XZ ZSTD)
set(libraries isal bz2 lz4 lzma zstd)
set(headers isa-l/igzip_lib.h bzlib.h lz4frame.h lzma.h zstd.h)
foreach(format library header IN ZIP_LISTS formats libraries headers)
  leapfind_find_library(${library} ${header})
  leapfind_optional(${format} lib${library}-dev ${${library}_found})
  if(leapfind_with_${format})
    target_compile_definitions(leapfind_files_objects PRIVATE LEAPFIND_WITH_${format})
    target_include_directories(leapfind_files_objects SYSTEM PRIVATE ${LEAPFIND_${library}_h})
    # On Linux, ISA-L is loaded when it is first needed.
    if(NOT (format STREQUAL "GZIP" AND CMAKE_SYSTEM_NAME STREQUAL "Linux"))
      leapfind_link_to_files(${library})
    endif()
  endif()
endforeach()
