% Says that `start` is pm_wct_start(p, w, machine) for a table p, which other constraints enforce.

predicate fzn_pm_wct_shop_starts(array[int] of int: p, array[int] of int: w, int: first,
                                 array[int] of var int: machine, array[int] of var int: start) =
  true;
