# End-to-end tests through MiniZinc and fzn-pm-wct. Those in current/ need npm, and run only in CI.
foreach(topic errors examples globals modelling precedences random_costs random_rules rules search
    shop_forms side_constraints solution_sets stopping time_costs wide_integers)
  pm_wct_add_pytest(minizinc.${topic} test_${topic}.py -k "not parallel")
endforeach()
pm_wct_add_pytest(minizinc.parallel test_random_costs.py test_random_rules.py test_search.py
  test_shop_forms.py test_side_constraints.py test_solution_sets.py test_stopping.py
  test_wide_integers.py -k parallel)
set_tests_properties(minizinc.parallel PROPERTIES LABELS parallel)
# These are slow under the sanitizers, so they start first.
set_tests_properties(minizinc.parallel minizinc.solution_sets PROPERTIES COST 50)

# Gecode's constraints and our bindings, against evaluators of our own.
add_executable(solve-many solve_many.cpp)
target_link_libraries(solve-many PRIVATE pm_wct_flatzinc)
set_target_properties(solve-many PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
foreach(topic bindings inherited_faults natives)
  pm_wct_add_pytest(minizinc.${topic} test_${topic}.py)
endforeach()
# The sanitizers see only the first of the seeded cases.
if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
  set_tests_properties(minizinc.bindings minizinc.natives minizinc.solution_sets PROPERTIES
    ENVIRONMENT PM_WCT_ORACLE_EFFORT=0.25)
  set_tests_properties(minizinc.random_rules PROPERTIES ENVIRONMENT "PM_WCT_SEEDS=0 30")
  set_tests_properties(minizinc.random_costs PROPERTIES ENVIRONMENT "PM_WCT_SEEDS=0 80")
endif()

if(PM_WCT_FUZZ)
  add_executable(fuzz-flatzinc fuzz_flatzinc.cpp)
  target_link_libraries(fuzz-flatzinc PRIVATE pm_wct_flatzinc)
  target_link_options(fuzz-flatzinc PRIVATE -fsanitize=fuzzer)
endif()
