% Reified pm_wct(p, w, machine, start, cost).

predicate fzn_pm_wct_timed_reif(array[int] of int: p, array[int] of int: w,
                                array[int] of var int: machine, array[int] of var int: start,
                                var int: cost, var bool: holds) =
  holds <-> (
    forall (s in start) (s >= 0) /\
    forall (i, j in index_set(p) where i < j /\ p[i] > 0 /\ p[j] > 0) (
      machine[i] != machine[j] \/ start[i] + p[i] <= start[j] \/ start[j] + p[j] <= start[i]
    ) /\
    cost = sum (j in index_set(p)) (w[j] * (start[j] + p[j]))
  );
