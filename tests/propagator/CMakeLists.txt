# One CUnit program drives every form through the harness. Each test_*.cpp adds its own suites.
file(GLOB test_sources CONFIGURE_DEPENDS test_*.cpp)
add_executable(test_propagator harness.cpp ${test_sources} ${PROJECT_SOURCE_DIR}/mzn/src/engines.cpp)
target_include_directories(test_propagator PRIVATE
  ${PROJECT_SOURCE_DIR}/mzn/src ${PROJECT_SOURCE_DIR}/propagator/src)
target_link_libraries(test_propagator PRIVATE pm_wct_gecode cunit)
set_target_properties(test_propagator PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_test(NAME propagator/sequential COMMAND test_propagator sequential)
add_test(NAME propagator/parallel COMMAND test_propagator parallel)
set_tests_properties(propagator/parallel PROPERTIES LABELS parallel)
# This is slow under the sanitizers, so it starts first.
set_tests_properties(propagator/sequential PROPERTIES COST 60)
