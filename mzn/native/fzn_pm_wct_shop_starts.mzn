% fzn-pm-wct learns from this that a weighted sum of the ends is the cost.

predicate fzn_pm_wct_shop_starts(
    array[int] of int: p, array[int] of int: w, int: first,
    array[int] of var int: machine, array[int] of var int: start);
