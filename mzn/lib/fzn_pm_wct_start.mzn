% Decomposition of pm_wct_start on variables. With few machines it tracks their loads, which
% takes n * m constraints; otherwise it compares the jobs in pairs.

include "fzn_pm_wct_smith_starts.mzn";
include "pm_wct_internal.mzn";

function array[int] of var int: fzn_pm_wct_start(array[int] of int: p, array[int] of int: w,
                                                 array[int] of var int: machine) :: promise_total =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    array[int] of int: place = arg_sort(order);
    array[int] of int: duration = [p[j] | j in order];
    array[int] of var int: used = [machine[j] | j in order];
    array[int] of var int: start =
      if length(p) > 0 /\ forall (x in machine) (has_bounds(x)) then
        if 2 * (ub_array(machine) - lb_array(machine) + 1) < length(p)
        then pm_wct_internal_start_by_loads(duration, used)
        else pm_wct_internal_start_by_pairs(duration, used) endif
      else pm_wct_internal_start_by_pairs(duration, used) endif;
    array[int] of var int: by_job = [start[k] | k in place];
    constraint fzn_pm_wct_smith_starts(p, w, machine, by_job);
  } in by_job;

% Both take the jobs in Smith's order.
function array[int] of var int: pm_wct_internal_start_by_pairs(
    array[int] of int: p, array[int] of var int: machine) :: promise_total =
  [sum (i in 1..j - 1) (p[i] * (machine[i] = machine[j])) | j in index_set(p)];

function array[int] of var int: pm_wct_internal_start_by_loads(
    array[int] of int: p, array[int] of var int: machine) :: promise_total =
  let {
    set of int: Machine = lb_array(machine)..ub_array(machine);
    array[index_set(p), Machine] of var 0..sum(p): load_before;
    constraint forall (k in Machine) (load_before[1, k] = 0);
    constraint forall (j in 2..length(p), k in Machine) (
      load_before[j, k] = load_before[j - 1, k] + p[j - 1] * (machine[j - 1] = k)
    );
    array[int] of var int: start =
      [array1d(Machine, [load_before[j, k] | k in Machine])[machine[j]] | j in index_set(p)];
    % Redundant, since a machine has no gaps. It turns a cap on the ends into one on the loads.
    var int: makespan = max (j in index_set(p)) (start[j] + p[j]);
    constraint forall (k in Machine) (
      sum (j in index_set(p)) (p[j] * (machine[j] = k)) <= makespan
    );
  } in start;
