# Finds the libraries that pm_wct links, and turns off the parts whose library is missing.

# Makes the interface `target` link each library: by path here, and by name once installed.
function(pm_wct_link_by_name target)
  foreach(name ${ARGN})
    string(TOUPPER ${name}_LIBRARY path)
    find_library(${path} ${name} REQUIRED)
    target_link_libraries(${target} INTERFACE
      $<BUILD_INTERFACE:${${path}}> $<INSTALL_INTERFACE:${name}>)
  endforeach()
endfunction()

find_package(Threads REQUIRED)

set(core_dependencies lbfgs)
find_path(LBFGS_INCLUDE_DIR lbfgs.h REQUIRED)
add_library(pm_wct_dp_libraries INTERFACE)
target_include_directories(pm_wct_dp_libraries SYSTEM INTERFACE
  $<BUILD_INTERFACE:${LBFGS_INCLUDE_DIR}>)
if(PM_WCT_WITH_FFTW)
  list(APPEND core_dependencies fftw3)
  find_path(FFTW3_INCLUDE_DIR fftw3.h REQUIRED)
  target_include_directories(pm_wct_dp_libraries SYSTEM INTERFACE
    $<BUILD_INTERFACE:${FFTW3_INCLUDE_DIR}>)
else()
  target_compile_definitions(pm_wct_dp_libraries INTERFACE $<BUILD_INTERFACE:PM_WCT_WITHOUT_FFTW>)
endif()
pm_wct_link_by_name(pm_wct_dp_libraries ${core_dependencies})
target_link_libraries(pm_wct_dp_libraries INTERFACE Threads::Threads m)

if(PM_WCT_WITH_GECODE)
  find_path(GECODE_INCLUDE_DIR gecode/int.hh)
  if(NOT GECODE_INCLUDE_DIR)
    message(STATUS "Gecode was not found: building the core alone")
    set(PM_WCT_WITH_GECODE OFF)
  endif()
endif()
if(PM_WCT_WITH_GECODE)
  set(gecode_dependencies gecodedriver gecodeminimodel gecodesearch gecodeset gecodefloat
    gecodeint gecodekernel gecodesupport)
  # Where Gecode has Gist, every program in the driver's Script style refers to it.
  find_library(GECODEGIST_LIBRARY gecodegist)
  if(GECODEGIST_LIBRARY)
    list(INSERT gecode_dependencies 1 gecodegist)
  endif()
  add_library(pm_wct_gecode_libraries INTERFACE)
  target_include_directories(pm_wct_gecode_libraries SYSTEM INTERFACE ${GECODE_INCLUDE_DIR})
  pm_wct_link_by_name(pm_wct_gecode_libraries ${gecode_dependencies})
  target_link_libraries(pm_wct_gecode_libraries INTERFACE Threads::Threads)
endif()

if(PM_WCT_TESTS)
  find_path(CUNIT_INCLUDE_DIR CUnit/Basic.h)
  if(NOT CUNIT_INCLUDE_DIR)
    message(STATUS "CUnit was not found: building no tests")
    set(PM_WCT_TESTS OFF)
  endif()
endif()
