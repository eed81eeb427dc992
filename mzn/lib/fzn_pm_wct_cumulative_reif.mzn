% Reified pm_wct(p, w, m, start, cost). The number of running jobs rises only when one starts.

predicate fzn_pm_wct_cumulative_reif(array[int] of int: p, array[int] of int: w,
                                     int: m, array[int] of var int: start, var int: cost,
                                     var bool: holds) =
  let {
    set of int: busy = {j | j in index_set(p) where p[j] > 0};
  } in holds <-> (
    forall (s in start) (s >= 0) /\
    forall (j in busy) (
      sum (i in busy where i != j) (start[i] <= start[j] /\ start[j] < start[i] + p[i]) < m
    ) /\
    cost = sum (j in index_set(p)) (w[j] * (start[j] + p[j]))
  );
