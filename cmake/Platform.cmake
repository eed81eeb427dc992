# What differs between compilers and systems.

# Visual Studio's own compiler has no 128-bit integers or vector types. Its Clang has both.
if(MSVC AND NOT CMAKE_C_COMPILER_ID STREQUAL Clang)
  message(FATAL_ERROR "With Visual Studio, configure with -T ClangCL: pm_wct needs 128-bit integers")
endif()

if(MSVC)
  add_compile_options(/W4 /utf-8)
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS NOMINMAX)
  # The linker is called directly, so it has to be told where 128-bit division is.
  execute_process(COMMAND ${CMAKE_C_COMPILER} /clang:--rtlib=compiler-rt /clang:-print-libgcc-file-name
    OUTPUT_VARIABLE system_libraries OUTPUT_STRIP_TRAILING_WHITESPACE)
  cmake_path(SET system_libraries NORMALIZE "${system_libraries}")
else()
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow)
  set(system_libraries m)
endif()

if(APPLE)
  set(beside_this_file @loader_path)
else()
  set(beside_this_file $ORIGIN)
endif()

if(CMAKE_OSX_ARCHITECTURES)
  set(processors ${CMAKE_OSX_ARCHITECTURES})
else()
  set(processors ${CMAKE_SYSTEM_PROCESSOR})
endif()
if(processors MATCHES "x86_64|AMD64")
  set(targets_x86 ON)
endif()

# Gives `target` options that are spelt for GCC. Those that begin with -m are for x86 alone, which a
# universal build on macOS has to be told.
function(pm_wct_add_gcc_options target)
  foreach(option ${ARGN})
    if(MSVC)
      set(option /clang:${option})
    elseif(APPLE AND option MATCHES ^-m)
      set(option "SHELL:-Xarch_x86_64 ${option}")
    endif()
    target_compile_options(${target} PRIVATE ${option})
  endforeach()
  # On Windows, GCC puts wide vectors on a stack that is not aligned for them.
  if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move)
  endif()
endfunction()

# Makes `shared`, which is linked from the objects of `static`, export only the public names.
function(pm_wct_limit_exports shared static version_script)
  if(WIN32)
    target_compile_definitions(${static} PRIVATE PM_WCT_EXPORTING)
  elseif(NOT APPLE)
    target_link_options(${shared} PRIVATE LINKER:--version-script=${version_script} LINKER:--as-needed)
    set_target_properties(${shared} PROPERTIES LINK_DEPENDS ${version_script})
  endif()
  if(MSVC)
    set_target_properties(${shared} PROPERTIES ARCHIVE_OUTPUT_NAME ${static}_dll)
  endif()
endfunction()
