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

# Sets `variable` to the path of one of Gecode's libraries, or to a false value.
function(pm_wct_find_gecode_library variable name)
  if(PM_WCT_GECODE_DIR)
    find_library(found_in_folder ${name} PATHS ${gecode_library_dir} NO_DEFAULT_PATH NO_CACHE)
    set(${variable} ${found_in_folder} PARENT_SCOPE)
  else()
    find_library(${variable} ${name})
  endif()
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

set(PM_WCT_GECODE_DIR "$ENV{PM_WCT_GECODE_DIR}" CACHE PATH
  "A built Gecode source folder or an install prefix, in place of the system's Gecode")
if(PM_WCT_WITH_GECODE AND PM_WCT_GECODE_DIR)
  include(${CMAKE_CURRENT_LIST_DIR}/GecodeFolder.cmake)
elseif(PM_WCT_WITH_GECODE)
  find_path(GECODE_INCLUDE_DIR gecode/int.hh)
  set(gecode_include_dirs ${GECODE_INCLUDE_DIR})
  if(NOT GECODE_INCLUDE_DIR)
    message(STATUS "Gecode was not found: building the core alone")
    set(PM_WCT_WITH_GECODE OFF)
  endif()
endif()
if(PM_WCT_WITH_GECODE)
  set(gecode_dependencies gecodedriver gecodeminimodel gecodesearch gecodeset gecodefloat
    gecodeint gecodekernel gecodesupport)
  add_library(pm_wct_gecode_libraries INTERFACE)
  target_include_directories(pm_wct_gecode_libraries SYSTEM INTERFACE ${gecode_include_dirs})
  # Where Gecode has Gist, every program in the driver's Script style refers to it.
  pm_wct_find_gecode_library(GECODEGIST_LIBRARY gecodegist)
  if(GECODEGIST_LIBRARY)
    list(INSERT gecode_dependencies 1 gecodegist)
  endif()
  pm_wct_find_gecode_library(GECODE_FLATZINC_LIBRARY gecodeflatzinc)
  if(PM_WCT_GECODE_DIR)
    # No linker or loader would find these by name, so an install keeps their paths.
    foreach(name ${gecode_dependencies})
      pm_wct_find_gecode_library(library ${name})
      target_link_libraries(pm_wct_gecode_libraries INTERFACE ${library})
    endforeach()
    list(APPEND CMAKE_INSTALL_RPATH ${gecode_library_dir})
  else()
    pm_wct_link_by_name(pm_wct_gecode_libraries ${gecode_dependencies})
  endif()
  target_link_libraries(pm_wct_gecode_libraries INTERFACE Threads::Threads)
endif()

if(PM_WCT_TESTS)
  find_path(CUNIT_INCLUDE_DIR CUnit/Basic.h)
  if(NOT CUNIT_INCLUDE_DIR)
    message(STATUS "CUnit was not found: building no tests")
    set(PM_WCT_TESTS OFF)
  endif()
endif()
