% fzn-pm-wct propagates pm_wct_break_symmetry itself.

predicate fzn_pm_wct_break_symmetry(
    array[int] of int: p, array[int] of int: w,
    array[int] of var int: machine);
