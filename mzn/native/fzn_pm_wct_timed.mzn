% fzn-pm-wct propagates pm_wct(p, w, machine, start, cost) itself.

predicate fzn_pm_wct_timed(
    array[int] of int: p, array[int] of int: w,
    array[int] of var int: machine, array[int] of var int: start, var int: cost);
