% Decomposition of pm_wct(p, w, m, start, cost): the machines are one resource of capacity m.
% The standard decomposition of cumulative needs bounded start times.

include "cumulative.mzn";
include "fzn_pm_wct_cumulative_reif.mzn";

predicate fzn_pm_wct_cumulative(array[int] of int: p, array[int] of int: w,
                                int: m, array[int] of var int: start, var int: cost) =
  if forall (s in start) (has_bounds(s)) then
    let {
      array[int] of int: busy = [j | j in index_set(p) where p[j] > 0];
    } in
    forall (s in start) (s >= 0) /\
    if length(busy) > m then
      cumulative([start[j] | j in busy], [p[j] | j in busy], [1 | j in busy], m)
    endif /\
    cost = sum (j in index_set(p)) (w[j] * (start[j] + p[j]))
  else
    fzn_pm_wct_cumulative_reif(p, w, m, start, cost, true)
  endif;
