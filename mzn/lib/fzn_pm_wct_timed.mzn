% Decomposition of pm_wct(p, w, machine, start, cost): jobs are kept apart in pairs. The form
% without machines is implied, and propagates before the machines are known.

include "fzn_pm_wct_cumulative.mzn";
include "fzn_pm_wct_timed_reif.mzn";

predicate fzn_pm_wct_timed(array[int] of int: p, array[int] of int: w,
                           array[int] of var int: machine, array[int] of var int: start,
                           var int: cost) =
  fzn_pm_wct_timed_reif(p, w, machine, start, cost, true) /\
  if length(p) > 0 /\ forall (x in machine) (has_bounds(x)) then
    fzn_pm_wct_cumulative(p, w, card(dom_array(machine)), start, cost)
  endif;
