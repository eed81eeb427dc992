% Reified pm_wct_excess. Clamped to 1..m, every assignment has exactly one excess, so the plain
% constraint can define it.

include "fzn_pm_wct_excess.mzn";
include "pm_wct_internal.mzn";

predicate fzn_pm_wct_excess_reif(array[int] of int: p, array[int] of int: w,
                                 int: m, array[int] of var int: machine, var int: excess,
                                 var bool: holds) =
  let {
    var pm_wct_internal_cost_range(p, w): actual;
    array[int] of var int: clamped = [
      if has_bounds(x) /\ lb(x) >= 1 /\ ub(x) <= m then x else max(1, min(m, x)) endif
    | x in machine];
  } in
  fzn_pm_wct_excess(p, w, m, clamped, actual) /\
  (holds <-> excess = actual /\ forall (x in machine) (x in 1..m));
