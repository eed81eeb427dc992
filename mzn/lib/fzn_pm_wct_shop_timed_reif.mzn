% Reified fzn_pm_wct_shop_timed: jobs are kept apart in pairs.

predicate fzn_pm_wct_shop_timed_reif(array[int] of int: p, array[int] of int: w, int: first,
                                     int: none, array[int] of var int: machine,
                                     array[int] of var int: start, var int: cost, var bool: holds) =
  let {
    int: width = length(p) div length(w);
    array[int] of var int: duration = [
      if width = 1 then p[j] * (machine[j] != none)
      else
        sum (k in 1..width where first + k - 1 != none) (
          p[(j - 1) * width + k] * (machine[j] = first + k - 1)
        )
      endif
    | j in index_set(w)];
  } in holds <-> (
    forall (j in index_set(w)) (machine[j] = none \/ start[j] >= 0) /\
    forall (i, j in index_set(w) where i < j) (
      machine[i] != machine[j] \/ duration[i] = 0 \/ duration[j] = 0 \/
      start[i] + duration[i] <= start[j] \/ start[j] + duration[j] <= start[i]
    ) /\
    cost = sum (j in index_set(w)) (w[j] * ((machine[j] != none) * start[j] + duration[j]))
  );
