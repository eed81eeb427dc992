target_sources(pm_wct_flatzinc PRIVATE
  affine.cpp definitions.cpp makespan.cpp objective.cpp precedences.cpp probe.cpp probe_calls.cpp
  reader.cpp record.cpp relations.cpp rows.cpp selection.cpp study.cpp tables.cpp)
target_include_directories(pm_wct_flatzinc PRIVATE ${PROJECT_SOURCE_DIR}/propagator/src)
