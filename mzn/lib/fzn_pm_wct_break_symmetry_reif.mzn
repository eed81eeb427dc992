% Reified pm_wct_break_symmetry: no machine is first used before the one below it.

include "pm_wct_internal.mzn";

predicate fzn_pm_wct_break_symmetry_reif(array[int] of int: p, array[int] of int: w,
                                         array[int] of var int: machine, var bool: holds) =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    int: never = length(order) + 1;
    array[int] of var int: first_use = [
      min (k in index_set(order)) (never - (never - k) * (machine[order[k]] = value))
    | value in dom_array(machine)];
  } in holds <-> forall (k in 2..length(first_use)) (first_use[k - 1] <= first_use[k]);
