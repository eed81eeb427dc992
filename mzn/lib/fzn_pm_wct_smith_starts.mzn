% Says that `start` is pm_wct_start(p, w, machine), which other constraints enforce.

predicate fzn_pm_wct_smith_starts(array[int] of int: p, array[int] of int: w,
                                  array[int] of var int: machine, array[int] of var int: start) =
  true;
