% Decomposition of pm_wct(p, w, machine, cost) with a table of durations or absent jobs: on each
% machine, a job delays each later job. pm_wct_internal_shop.mzn explains the arguments.

include "pm_wct_internal.mzn";

predicate fzn_pm_wct_shop(array[int] of int: p, array[int] of int: w, int: first, int: none,
                          array[int] of var int: machine, var int: cost) =
  let {
    int: width = length(p) div length(w);
    set of int: values = if width = 1 then dom_array(machine) else first..first + width - 1 endif;
  } in
  cost = sum (value in values diff {none}) (
    let {
      array[int] of int: own = [
        p[(j - 1) * width + if width = 1 then 1 else value - first + 1 endif] | j in index_set(w)];
      array[int] of int: order = pm_wct_internal_order(own, w);
    } in
    sum (j in order) (w[j] * own[j] * (machine[j] = value)) +
    sum (a in index_set(order), b in a + 1..length(order)
         where own[order[a]] > 0 /\ w[order[b]] > 0) (
      own[order[a]] * w[order[b]] * (machine[order[a]] = value /\ machine[order[b]] = value)
    )
  );
