% The strongest decomposition of pm_wct(p, w, machine, cost) that we know for stock Gecode:
% a chain of loads in Smith's order, with the deviation identity as a redundant bound.
% It needs p > 0 and machines 1..m.
include "pm_wct_internal.mzn";

% Element [r, k] is the load of machine k before the job of rank r in Smith's order.
function array[int, int] of var int: stock_loads(array[int] of int: p, array[int] of int: w,
                                                 array[int] of var int: machine) =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    set of int: Machine = 1..ub_array(machine);
    array[1..length(p) + 1, Machine] of var 0..sum(p): load;
    constraint forall (k in Machine) (load[1, k] = 0);
    constraint forall (r in index_set(order), k in Machine) (
      load[r + 1, k] = load[r, k] + p[order[r]] * (machine[order[r]] = k)
    );
  } in load;

% The start times, by rank.
function array[int] of var int: stock_starts(array[int] of int: p, array[int] of int: w,
                                             array[int] of var int: machine) =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    array[int, int] of var int: load = stock_loads(p, w, machine);
  } in [row(load, r)[machine[order[r]]] | r in index_set(order)];

predicate fzn_pm_wct(array[int] of int: p, array[int] of int: w,
                     array[int] of var int: machine, var int: cost) =
  let {
    int: m = ub_array(machine);
    array[int] of int: order = pm_wct_internal_order(p, w);
    array[int] of int: done = pm_wct_internal_sums_before([p[j] | j in order] ++ [0]);
    array[int, int] of var int: load = stock_loads(p, w, machine);
    array[int] of var int: start = stock_starts(p, w, machine);
    int: scale = 10000;
    int: largest_root = 46340;
    var 0..1000000000: excess = cost - pm_wct_internal_base(p, w, m) + 1;
  } in
  cost = sum (r in index_set(order)) (w[order[r]] * (start[r] + p[order[r]])) /\
  % Steps in efficiency round down and deviations are clipped, so the bound stays valid.
  2 * m * m * scale * excess >= sum (r in 1..length(p) - 1, k in 1..m) (
    let {
      int: a = order[r];
      int: b = order[r + 1];
      int: step = scale * (w[a] * p[b] - w[b] * p[a]) div (p[a] * p[b]);
      var int: deviation = min(abs(m * load[r + 1, k] - done[r + 1]), largest_root);
    } in step * (deviation * deviation)
  );

% Each job in Smith's order tries the least loaded machine first.
function ann: stock_search(array[int] of int: p, array[int] of int: w,
                           array[int] of var int: machine) =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    array[int] of var int: start = stock_starts(p, w, machine);
  } in int_search([[start[r], machine[order[r]]][i] | r in index_set(order), i in 1..2],
                  input_order, indomain_min);

% The job that can start first goes first, the most efficient among equals.
function ann: stock_start_search(array[int] of int: p, array[int] of int: w,
                                 array[int] of var int: start) =
  int_search([start[j] | j in pm_wct_internal_order(p, w)], smallest, indomain_min);
