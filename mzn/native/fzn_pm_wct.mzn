% fzn-pm-wct propagates pm_wct(p, w, machine, cost) itself.

predicate fzn_pm_wct(
    array[int] of int: p, array[int] of int: w,
    array[int] of var int: machine, var int: cost);
