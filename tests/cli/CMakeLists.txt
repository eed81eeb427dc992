# Tests of the pm-wct program, and fuzzers for its readers.

# An emulator is slow to start, so there the files run side by side.
if(CMAKE_CROSSCOMPILING)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
  foreach(file ${files})
    pm_wct_add_pytest(cli/${file} ${file})
    set_tests_properties(cli/${file} PROPERTIES ENVIRONMENT "PM_WCT_EMULATOR=${emulator}")
  endforeach()
  set_tests_properties(cli/test_rules.py PROPERTIES COST 100)
  return()
endif()
pm_wct_add_pytest(cli/program .)

# Every build compiles the fuzzers, so that they keep up with the readers.
foreach(format json csv)
  if(PM_WCT_FUZZ)
    add_executable(fuzz-${format} fuzz_readers.c)
    target_link_options(fuzz-${format} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz-${format} OBJECT fuzz_readers.c)
  endif()
  target_compile_definitions(fuzz-${format} PRIVATE FUZZ_JSON=$<STREQUAL:${format},json>)
  target_link_libraries(fuzz-${format} PRIVATE pm_wct_readers)
endforeach()
