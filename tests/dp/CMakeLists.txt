# Each test_*.c is one CUnit program, linked with the core's internals.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
find_library(CUNIT_LIBRARY cunit REQUIRED)
add_library(pm_wct_test_support OBJECT ${support_sources})
target_include_directories(pm_wct_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/dp/src)
target_compile_definitions(pm_wct_test_support PUBLIC _POSIX_C_SOURCE=200809L)
target_link_libraries(pm_wct_test_support PUBLIC pm_wct_dp pm_wct_dp_libraries ${CUNIT_LIBRARY})
target_include_directories(pm_wct_test_support SYSTEM PUBLIC ${CUNIT_INCLUDE_DIR})
target_link_options(pm_wct_test_support PUBLIC
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)

file(GLOB test_sources CONFIGURE_DEPENDS test_*.c)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE pm_wct_test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME dp/${name} COMMAND ${name})
endforeach()
set_tests_properties(dp/test_beam dp/test_crew dp/test_plain_problem dp/test_threads
  PROPERTIES LABELS parallel)
