% fzn-pm-wct learns from this that a weighted sum of the starts is the cost.

predicate fzn_pm_wct_smith_starts(
    array[int] of int: p, array[int] of int: w,
    array[int] of var int: machine, array[int] of var int: start);
