# A profile that is put into kernels/plan/profiles gives its CPU built-in costs, and `compare` one
# more to compare with.
file(GLOB leapfind_stored_profiles CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/plan/profiles/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${leapfind_stored_profiles})

# Writes the calls that built_in_costs.cpp includes.
function(leapfind_write_cost_tables output)
  set(calls "")
  foreach(profile IN LISTS leapfind_stored_profiles)
    file(READ ${profile} json)
    string(JSON design GET "${json}" design)
    string(JSON costs GET "${json}" costs)
    string(JSON limits GET "${json}" limits)
    string(APPEND calls "table(\"${design}\", \"the built-in table for ${design}\");\n")
    string(REGEX REPLACE "[{]?[ \n]*(\"[^\"]+\") : ([-+.e0-9]+)[, \n}]*" "cost(\\1, \\2);\n" costs "${costs}")
    string(APPEND calls "${costs}")
    # What threads cost depends on the system more than on the design of its cores.
    foreach(name core_text cache_text table prefetch file_buffer)
      string(JSON value GET "${limits}" ${name})
      string(APPEND calls "limit(&Limits::${name}, ${value});\n")
    endforeach()
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "${calls}")
endfunction()

# Writes the profiles as string literals. So the command has them wherever it is copied to.
function(leapfind_write_profile_texts output)
  set(calls "")
  foreach(profile IN LISTS leapfind_stored_profiles)
    file(READ ${profile} json)
    cmake_path(GET profile STEM name)
    # MSVC limits the length of a literal, so each line is one.
    string(REPLACE "\n" ")json\",\nR\"json(" json "${json}")
    string(APPEND calls "add(\"${name}\", {R\"json(${json})json\"});\n")
  endforeach()
  file(GENERATE OUTPUT ${output} CONTENT "${calls}")
endfunction()
