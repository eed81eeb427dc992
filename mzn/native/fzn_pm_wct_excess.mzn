% fzn-pm-wct propagates pm_wct_excess itself.

predicate fzn_pm_wct_excess(
    array[int] of int: p, array[int] of int: w,
    int: m, array[int] of var int: machine, var int: excess);
