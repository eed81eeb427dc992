# The examples outside MiniZinc, the install, the packages and the manual, as a user meets them.
add_executable(example-c ${PROJECT_SOURCE_DIR}/examples/c/schedule.c)
target_link_libraries(example-c PRIVATE PmWct::dp)
add_executable(example-c-rules ${PROJECT_SOURCE_DIR}/examples/c/rules.c)
target_link_libraries(example-c-rules PRIVATE PmWct::dp)
add_executable(example-cpp ${PROJECT_SOURCE_DIR}/examples/cpp/conflicts.cpp)
target_link_libraries(example-cpp PRIVATE PmWct::gecode)
add_executable(example-cpp-rules ${PROJECT_SOURCE_DIR}/examples/cpp/rules.cpp)
target_link_libraries(example-cpp-rules PRIVATE PmWct::gecode)
add_executable(example-c-due-dates ${PROJECT_SOURCE_DIR}/examples/c/due_dates.c)
target_link_libraries(example-c-due-dates PRIVATE PmWct::dp)
add_executable(example-cpp-due-dates ${PROJECT_SOURCE_DIR}/examples/cpp/due_dates.cpp)
target_link_libraries(example-cpp-due-dates PRIVATE PmWct::gecode)
set_target_properties(example-c example-c-rules example-c-due-dates
  example-cpp example-cpp-rules example-cpp-due-dates PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

foreach(topic layout install debian_package archive gecode_folder source_builds set_up manual)
  pm_wct_add_pytest(package/${topic} test_${topic}.py)
endforeach()
# Installing writes a manifest into the build folder, and ./run starts the build tool there.
set_tests_properties(package/install package/debian_package package/archive package/manual
  PROPERTIES RESOURCE_LOCK build_folder)
set_tests_properties(package/source_builds package/debian_package package/archive
  PROPERTIES LABELS slow)
# The longest test starts first.
set_tests_properties(package/source_builds PROPERTIES COST 100)
