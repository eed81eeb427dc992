# The examples outside MiniZinc, the install, the packages and the manual, as a user meets them.
add_executable(example-c ${PROJECT_SOURCE_DIR}/examples/c/schedule.c)
target_link_libraries(example-c PRIVATE PmWct::dp)
add_executable(example-cpp ${PROJECT_SOURCE_DIR}/examples/cpp/conflicts.cpp)
target_link_libraries(example-cpp PRIVATE PmWct::gecode)
set_target_properties(example-c example-cpp PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

foreach(topic install debian_package source_builds set_up manual)
  pm_wct_add_pytest(package/${topic} test_${topic}.py)
  # Installing writes a manifest into the build folder, and ./run starts the build tool there.
  set_tests_properties(package/${topic} PROPERTIES LABELS package RESOURCE_LOCK build_folder)
endforeach()
set_tests_properties(package/source_builds package/set_up PROPERTIES RESOURCE_LOCK "")
