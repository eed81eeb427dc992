% Reified pm_wct_shifts.

predicate fzn_pm_wct_shifts_reif(array[int] of int: p, array[int] of var int: start,
                                 array[int] of int: opens, array[int] of int: closes,
                                 var bool: holds) =
  holds <-> forall (j in index_set(p)) (
    exists (k in index_set(opens)) (opens[k] <= start[j] /\ start[j] <= closes[k] - p[j])
  );
