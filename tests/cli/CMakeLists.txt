# Tests of the pm-wct program, and fuzzers for its readers.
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
