# Registers pytest runs with CTest. The first Python on PATH may not be the one that has pytest.
foreach(candidate /usr/bin/python3 python3)
  execute_process(COMMAND ${candidate} -c "import pytest" RESULT_VARIABLE failed ERROR_QUIET)
  set(pytest_python ${candidate})
  if(NOT failed)
    break()
  endif()
endforeach()

# Adds the test `name`, which runs pytest with the other arguments in the current source folder.
# The tests find the build folder in the environment variable PM_WCT_BUILD.
function(pm_wct_add_pytest name)
  set(leaks ${PROJECT_SOURCE_DIR}/tests/minizinc/gecode_leaks.supp)
  add_test(NAME ${name}
    COMMAND ${CMAKE_COMMAND} -E env PM_WCT_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1
            "LSAN_OPTIONS=print_suppressions=0:suppressions='${leaks}'"
            ${pytest_python} -m pytest -q ${ARGN}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()
