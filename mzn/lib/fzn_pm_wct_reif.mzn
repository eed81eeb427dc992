% Reified pm_wct(p, w, machine, cost). Every assignment has exactly one cost, so the plain
% constraint can define it.

include "fzn_pm_wct.mzn";
include "pm_wct_internal.mzn";

predicate fzn_pm_wct_reif(array[int] of int: p, array[int] of int: w,
                          array[int] of var int: machine, var int: cost, var bool: holds) =
  let {
    var pm_wct_internal_cost_range(p, w): actual;
  } in fzn_pm_wct(p, w, machine, actual) /\ (holds <-> cost = actual);
