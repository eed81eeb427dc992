# The guards against Gecode's faults.
target_sources(pm_wct_flatzinc PRIVATE guards.cpp)
