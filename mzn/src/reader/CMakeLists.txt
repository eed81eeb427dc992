target_sources(pm_wct_flatzinc PRIVATE
  affine.cpp curves.cpp definitions.cpp links.cpp makespan.cpp objective.cpp pools.cpp
  precedences.cpp probe.cpp probe_calls.cpp reader.cpp record.cpp relations.cpp rows.cpp
  selection.cpp study.cpp sweep.cpp sweep_calls.cpp tables.cpp timing.cpp)
target_include_directories(pm_wct_flatzinc PRIVATE ${PROJECT_SOURCE_DIR}/propagator/src)
