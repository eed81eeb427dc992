% Decomposition of pm_wct_excess. Its sums are as large as the cost.

include "fzn_pm_wct.mzn";
include "pm_wct_internal.mzn";

predicate fzn_pm_wct_excess(array[int] of int: p, array[int] of int: w,
                            int: m, array[int] of var int: machine, var int: excess) =
  forall (x in machine) (x in 1..m) /\
  fzn_pm_wct(p, w, machine, pm_wct_internal_base(p, w, m) + excess);
