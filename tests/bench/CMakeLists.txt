# The benchmark's own tests. tests/bench/run runs the benchmark.
pm_wct_add_pytest(bench/harness test_harness.py)
