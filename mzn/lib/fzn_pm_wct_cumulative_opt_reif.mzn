% Reified fzn_pm_wct_cumulative_opt. The number of running jobs rises only when one starts.

predicate fzn_pm_wct_cumulative_opt_reif(array[int] of int: p, array[int] of int: w, int: m,
                                         array[int] of var int: runs, array[int] of var int: start,
                                         var int: cost, var bool: holds) =
  let {
    set of int: busy = {j | j in index_set(p) where p[j] > 0};
  } in holds <-> (
    forall (j in index_set(p)) (runs[j] = 0 \/ start[j] >= 0) /\
    forall (j in busy) (
      runs[j] = 0 \/
      sum (i in busy where i != j) (
        runs[i] = 1 /\ start[i] <= start[j] /\ start[j] < start[i] + p[i]
      ) < m
    ) /\
    cost = sum (j in index_set(p)) (w[j] * runs[j] * (start[j] + p[j]))
  );
