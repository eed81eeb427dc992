% Decomposition of pm_wct(p, w, machine, cost): a job delays each later job on its machine.

include "pm_wct_internal.mzn";

predicate fzn_pm_wct(array[int] of int: p, array[int] of int: w,
                     array[int] of var int: machine, var int: cost) =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
  } in
  cost = sum (j in order) (w[j] * p[j]) +
         sum (a in index_set(order), b in a + 1..length(order)
              where p[order[a]] > 0 /\ w[order[b]] > 0) (
           p[order[a]] * w[order[b]] * (machine[order[a]] = machine[order[b]])
         );
