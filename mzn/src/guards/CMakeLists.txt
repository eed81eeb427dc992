# The guards against Gecode's faults.
target_sources(pm_wct_flatzinc PRIVATE floats.cpp guards.cpp integers.cpp sets.cpp splitting.cpp
  unshare.cpp)
