% fzn-pm-wct narrows the domains for pm_wct_shifts itself.

predicate fzn_pm_wct_shifts(
    array[int] of int: p, array[int] of var int: start,
    array[int] of int: opens, array[int] of int: closes);
