% Decomposition of pm_wct_break_symmetry.

include "value_precede_chain.mzn";
include "pm_wct_internal.mzn";

predicate fzn_pm_wct_break_symmetry(array[int] of int: p, array[int] of int: w,
                                    array[int] of var int: machine) =
  value_precede_chain([k | k in dom_array(machine)],
                      [machine[j] | j in pm_wct_internal_order(p, w)]);
