"""The benchmark: pm_wct beside its peers, on instances from files or seeds."""
