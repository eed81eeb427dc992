# The benchmark's own tests. tests/bench/run runs the benchmark.
pm_wct_add_pytest(bench/harness test_harness.py)
if(PM_WCT_WITH_GECODE)
  pm_wct_add_pytest(bench/rules test_rules.py)
  pm_wct_add_pytest(bench/shops test_shops.py)
endif()

if(PM_WCT_WITH_FFTW)
  add_executable(minkowski-crossover crossover.c)
  target_include_directories(minkowski-crossover PRIVATE ${PROJECT_SOURCE_DIR}/dp/src)
  target_link_libraries(minkowski-crossover PRIVATE pm_wct_dp m)
endif()
