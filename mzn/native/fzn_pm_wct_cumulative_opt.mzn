% fzn-pm-wct propagates pm_wct(p, w, m, start, cost) itself, also for optional starts.

predicate fzn_pm_wct_cumulative_opt(
    array[int] of int: p, array[int] of int: w, int: m,
    array[int] of var int: runs, array[int] of var int: start, var int: cost);
