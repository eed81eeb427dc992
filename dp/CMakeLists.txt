# The C core. Every source under src/ belongs to it; those in src/*/ named *rows.c or *_kernel.c
# are compiled once for each instruction set.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS src/*rows.c src/*_kernel.c)
list(REMOVE_ITEM sources ${kernel_sources})

add_library(pm_wct_dp STATIC ${sources})
add_library(PmWct::dp ALIAS pm_wct_dp)
target_include_directories(pm_wct_dp
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
target_compile_definitions(pm_wct_dp PRIVATE
  _POSIX_C_SOURCE=200809L _DEFAULT_SOURCE PM_WCT_VERSION="${PROJECT_VERSION}")
target_link_libraries(pm_wct_dp PRIVATE pm_wct_dp_libraries)

function(pm_wct_add_kernels isa)
  add_library(pm_wct_kernels_${isa} OBJECT ${kernel_sources})
  target_include_directories(pm_wct_kernels_${isa} PRIVATE include src)
  target_compile_definitions(pm_wct_kernels_${isa} PRIVATE PM_WCT_ISA=${isa})
  pm_wct_add_gcc_options(pm_wct_kernels_${isa}
    -O3 -fopenmp-simd -fno-trapping-math -fno-math-errno -ffp-contract=fast ${ARGN})
  target_sources(pm_wct_dp PRIVATE $<TARGET_OBJECTS:pm_wct_kernels_${isa}>)
endfunction()

pm_wct_add_kernels(portable)
if(targets_x86)
  target_compile_definitions(pm_wct_dp PRIVATE PM_WCT_X86_KERNELS)
  pm_wct_add_kernels(avx2 -mavx2 -mfma)
  pm_wct_add_kernels(avx512 -mavx512f -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512)
endif()
