# Finds the headers and libraries of the Gecode in PM_WCT_GECODE_DIR, and of no other. That is an
# install prefix, or a source folder that was built in place or in a subfolder.
#
# Sets gecode_include_dirs and gecode_library_dir.

get_filename_component(root "${PM_WCT_GECODE_DIR}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
set(config_header gecode/support/config.hpp)
set(last_library ${CMAKE_SHARED_LIBRARY_PREFIX}gecodeflatzinc${CMAKE_SHARED_LIBRARY_SUFFIX})
set(gecode_library_dir "")

if(EXISTS "${root}/include/gecode/int.hh")
  set(gecode_include_dirs "${root}/include")
  file(GLOB built "${root}/lib*/${last_library}" "${root}/lib/*/${last_library}")
  if(built)
    list(GET built 0 library)
    get_filename_component(gecode_library_dir "${library}" DIRECTORY)
  endif()
elseif(EXISTS "${root}/gecode/int.hh")
  # Building writes the configuration header, beside the libraries.
  file(GLOB subfolders "${root}/*" "${root}/build/*")
  foreach(folder "${root}" ${subfolders})
    if(EXISTS "${folder}/${config_header}" AND EXISTS "${folder}/${last_library}")
      set(gecode_library_dir "${folder}")
      set(gecode_include_dirs "${folder}" "${root}")
      break()
    endif()
  endforeach()
else()
  message(FATAL_ERROR "${root} is not a Gecode source folder or install prefix: it has neither "
    "gecode/int.hh nor include/gecode/int.hh.")
endif()

if(NOT gecode_library_dir)
  message(FATAL_ERROR "Gecode is not built in ${root}: there is no ${last_library}. Build it first "
    "by its own instructions, with shared libraries and FlatZinc, in place or in a subfolder.")
endif()
message(STATUS "Using the Gecode in ${gecode_library_dir}")
