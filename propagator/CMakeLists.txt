# The Gecode constraints and branchers. Every source under src/ belongs to the library.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)

add_library(pm_wct_gecode STATIC ${sources})
add_library(PmWct::gecode ALIAS pm_wct_gecode)
target_include_directories(pm_wct_gecode
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
pm_wct_compile_by_folder(pm_wct_gecode)
target_compile_features(pm_wct_gecode PUBLIC cxx_std_17)
target_link_libraries(pm_wct_gecode PUBLIC pm_wct_dp pm_wct_gecode_libraries Threads::Threads)

# Gecode's inline Propagators iterator downcasts the head of a list, which UBSan would report.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=[a-z,-]*undefined")
  target_compile_options(pm_wct_gecode PRIVATE -fno-sanitize=vptr)
endif()
