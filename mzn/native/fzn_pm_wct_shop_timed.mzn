% fzn-pm-wct propagates pm_wct(p, w, machine, start, cost) itself, also for a table p or absent jobs.

predicate fzn_pm_wct_shop_timed(
    array[int] of int: p, array[int] of int: w, int: first, int: none,
    array[int] of var int: machine, array[int] of var int: start, var int: cost);
