% Decomposition of pm_wct_start with a table of durations: it tracks each machine's load in that
% machine's own Smith order.

include "fzn_pm_wct_shop_starts.mzn";
include "pm_wct_internal.mzn";

function array[int] of var int: fzn_pm_wct_shop_start(
    array[int] of int: p, array[int] of int: w, set of int: machines,
    array[int] of var int: machine) :: promise_total =
  if length(w) = 0 then []
  else
    let {
      int: width = card(machines);
      array[int, int] of var int: load = array2d(1..width, index_set(w), [
        before
      | k in 1..width,
        before in pm_wct_internal_loads_before([p[(j - 1) * width + k] | j in index_set(w)], w,
                                               machine, min(machines) + k - 1)]);
      array[int] of var int: start = [
        [load[k, j] | k in 1..width][max(1, min(width, machine[j] - min(machines) + 1))]
      | j in index_set(w)];
      constraint fzn_pm_wct_shop_starts(p, w, min(machines), machine, start);
    } in start
  endif;

% The load of the machine `value` before each job, if the jobs take p there.
function array[int] of var int: pm_wct_internal_loads_before(
    array[int] of int: p, array[int] of int: w, array[int] of var int: machine,
    int: value) :: promise_total =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    array[index_set(p)] of var 0..sum(p): load;
    constraint load[order[1]] = 0;
    constraint forall (k in 2..length(p)) (
      load[order[k]] = load[order[k - 1]] + p[order[k - 1]] * (machine[order[k - 1]] = value)
    );
  } in load;
