# Tests of the pm-wct program, and fuzzers for its readers.
pm_wct_add_pytest(cli/program .)

if(PM_WCT_FUZZ)
  foreach(format json csv)
    add_executable(fuzz-${format} fuzz_readers.c)
    target_compile_definitions(fuzz-${format} PRIVATE FUZZ_JSON=$<STREQUAL:${format},json>)
    target_link_libraries(fuzz-${format} PRIVATE pm_wct_readers)
    target_link_options(fuzz-${format} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
