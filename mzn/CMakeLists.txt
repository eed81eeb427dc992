# fzn-pm-wct, its solver configuration and the MiniZinc libraries.
find_library(GECODE_FLATZINC_LIBRARY gecodeflatzinc REQUIRED)

add_library(pm_wct_flatzinc STATIC
  src/alternation.cpp src/arity.cpp src/audit.cpp src/handover.cpp src/objective.cpp src/post.cpp
  src/read.cpp src/report.cpp
  src/screen.cpp src/search.cpp src/shifts.cpp src/side_search.cpp src/solve.cpp src/tokens.cpp
  src/warm_start.cpp src/watchdog.cpp
  src/wide/at_most.cpp src/wide/compression.cpp src/wide/doubts.cpp src/wide/elimination.cpp
  src/wide/linear.cpp src/wide/outline.cpp src/wide/ranges.cpp src/wide/ranking.cpp
  src/wide/rules.cpp src/wide/sum.cpp src/wide/task_ends.cpp src/wide/translation.cpp)
add_subdirectory(src/guards)
add_subdirectory(src/reader)
target_include_directories(pm_wct_flatzinc PUBLIC src)
pm_wct_compile_by_folder(pm_wct_flatzinc)
target_sources(pm_wct_flatzinc PRIVATE src/engines.cpp)
set_source_files_properties(src/engines.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(pm_wct_flatzinc PUBLIC ${GECODE_FLATZINC_LIBRARY} pm_wct_gecode)

add_executable(fzn-pm-wct src/main.cpp)
target_link_libraries(fzn-pm-wct PRIVATE pm_wct_flatzinc)

# pm_wct/ serves any solver. pm-wct/ is ours: the same files, overlaid with the native ones.
set(share ${PROJECT_BINARY_DIR}/share/minizinc)
file(GLOB portable_files CONFIGURE_DEPENDS lib/*.mzn)
file(GLOB native_files CONFIGURE_DEPENDS native/*.mzn globals/*.mzn)
file(REMOVE_RECURSE ${share}/pm_wct ${share}/pm-wct)
file(MAKE_DIRECTORY ${share}/pm_wct ${share}/pm-wct)
foreach(file IN LISTS portable_files)
  configure_file(${file} ${share}/pm_wct/ COPYONLY)
endforeach()
foreach(file IN LISTS portable_files native_files)
  configure_file(${file} ${share}/pm-wct/ COPYONLY)
endforeach()

# The configuration names the program by a relative path, so that either tree can move.
set(solver_executable ../../../bin/fzn-pm-wct${CMAKE_EXECUTABLE_SUFFIX})
configure_file(pm-wct.msc.in ${share}/solvers/pm-wct.msc @ONLY)

if(PM_WCT_INSTALL)
  file(RELATIVE_PATH solver_executable
    ${CMAKE_INSTALL_FULL_DATADIR}/minizinc/solvers
    ${CMAKE_INSTALL_FULL_BINDIR}/fzn-pm-wct${CMAKE_EXECUTABLE_SUFFIX})
  configure_file(pm-wct.msc.in installed.msc @ONLY)
  install(TARGETS fzn-pm-wct)
  install(DIRECTORY ${share}/pm_wct ${share}/pm-wct DESTINATION ${CMAKE_INSTALL_DATADIR}/minizinc)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/installed.msc
    DESTINATION ${CMAKE_INSTALL_DATADIR}/minizinc/solvers RENAME pm-wct.msc)
endif()
