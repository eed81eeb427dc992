# The shared libraries, and a relocatable install of the libraries, packages and programs.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/PmWct)
set(pkg_config_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# Adds pm_wct_<part>_shared, made from the objects of the static library, and installs both as
# PmWct::<part> and PmWct::<part>_static. `folder` holds the part's public headers.
function(pm_wct_install_library part folder)
  set(static pm_wct_${part})
  set(shared pm_wct_${part}_shared)
  get_target_property(kernel_objects ${static} SOURCES)
  list(FILTER kernel_objects INCLUDE REGEX TARGET_OBJECTS)
  add_library(${shared} SHARED $<TARGET_OBJECTS:${static}> ${kernel_objects})
  add_dependencies(${shared} ${static})
  set_target_properties(${shared} PROPERTIES
    OUTPUT_NAME ${static}
    EXPORT_NAME ${part}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR})
  pm_wct_limit_exports(${shared} ${static} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${part}.exports)
  set_target_properties(${static} PROPERTIES EXPORT_NAME ${part}_static)
  set_target_properties(${static}_libraries PROPERTIES EXPORT_NAME internal_${part}_libraries)
  install(TARGETS ${shared} ${static} ${static}_libraries
    EXPORT PmWctTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(DIRECTORY ${folder}/include/ TYPE INCLUDE)

  file(RELATIVE_PATH pc_to_headers
    ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  list(JOIN core_dependencies " -l" core_flags)
  list(JOIN gecode_dependencies " -l" gecode_flags)
  if(PM_WCT_GECODE_DIR)
    list(TRANSFORM gecode_include_dirs REPLACE ".+" " -isystem \"\\0\"" OUTPUT_VARIABLE flags)
    list(JOIN flags "" gecode_compile_flags)
    set(gecode_search_flags " -L\"${gecode_library_dir}\" -Wl,-rpath,\"${gecode_library_dir}\"")
  endif()
  configure_file(cmake/${static}.pc.in ${static}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${static}.pc DESTINATION ${pkg_config_dir})
endfunction()

pm_wct_install_library(dp dp)
target_link_libraries(pm_wct_dp_shared PRIVATE pm_wct_dp_libraries)

if(TARGET pm_wct_gecode)
  pm_wct_install_library(gecode propagator)
  target_link_libraries(pm_wct_gecode_shared PUBLIC pm_wct_dp_shared pm_wct_gecode_libraries)
  target_compile_features(pm_wct_gecode_shared PUBLIC cxx_std_17)
  set_target_properties(pm_wct_gecode_shared PROPERTIES LINKER_LANGUAGE CXX)
  set_property(TARGET pm_wct_gecode_shared APPEND PROPERTY INSTALL_RPATH ${beside_this_file})
endif()

install(EXPORT PmWctTargets NAMESPACE PmWct:: DESTINATION ${package_dir})
configure_package_config_file(cmake/PmWctConfig.cmake.in PmWctConfig.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(PmWctConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/PmWctConfig.cmake ${PROJECT_BINARY_DIR}/PmWctConfigVersion.cmake
  DESTINATION ${package_dir})

if(PM_WCT_PROGRAMS)
  install(TARGETS pm-wct)
  install(FILES dp/cli/pm-wct.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/pm-wct)
install(FILES LICENSE DESTINATION ${doc_dir} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${doc_dir} PATTERN __pycache__ EXCLUDE)
