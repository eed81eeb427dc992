% What lies between pm_wct_shop.mzn and its fzn_ files. Not part of the public interface.
%
% There, p has a row for each job: one duration, or one for each machine from `first` on. A job
% whose machine is `none` does not run. Arrays are indexed from 1.

include "fzn_pm_wct_shop.mzn";
include "fzn_pm_wct_shop_timed.mzn";
include "pm_wct_internal.mzn";

test pm_wct_internal_check_table(string: caller, array[int, int] of int: p, array[int] of int: w,
                                 set of int: machine_index) =
  let {
    set of int: jobs = index_set_1of2(p);
  } in
  assert(length(p) > 0 \/ length(w) = 0 \/ card(index_set_2of2(p)) > 0,
         caller ++ ": p must have a column for each machine, but has none") /\
  pm_wct_internal_check_index(caller, "w", index_set(w), jobs) /\
  pm_wct_internal_check_index(caller, "machine", machine_index, jobs) /\
  pm_wct_internal_check_jobs(caller, array1d(jobs, [0 | j in jobs]), w) /\
  if length(p) > 0 /\ min(array1d(p)) < 0 then
    forall (j in jobs, k in index_set_2of2(p) where p[j, k] < 0) (
      abort(caller ++ ": p must not be negative, but p[\(j), \(k)] = \(p[j, k])")
    )
  endif;

% Both take enums as integers.
function int: pm_wct_internal_below(set of int: machines) =
  if card(machines) = 0 then 0 else min(machines) - 1 endif;

predicate pm_wct_internal_is_in(var int: x, set of int: machines) = x in machines;

% deopt refuses a value that is known to be absent.
function var int: pm_wct_internal_value(var opt int: x) :: promise_total =
  if if is_fixed(x) then absent(fix(x)) else false endif then 0 else deopt(x) endif;

function var int: pm_wct_internal_or_none(var bool: runs, var int: x, set of int: values,
                                          int: none) :: promise_total =
  if is_fixed(runs) then (if fix(runs) then x else none endif)
  else
    let {
      var values union {none}: placed;
      constraint runs <-> placed != none;
      constraint runs -> placed = x;
    } in placed
  endif;

function int: pm_wct_internal_below_all(array[int] of var int: machine) =
  assert(forall (x in machine) (has_bounds(x)),
         "pm_wct: the machine variables are unbounded; declare them with a domain such as 1..m",
         min([1] ++ [lb(x) | x in machine]) - 1);

% Returns `none`, which no job's machine is, and then the machines with `none` for an absent one.
% Where 0 is free, MiniZinc itself uses it so.
function array[int] of var int: pm_wct_internal_placed(
    array[int] of var opt int: machine) :: promise_total =
  let {
    array[int] of var int: value = [pm_wct_internal_value(x) | x in machine];
    int: none = pm_wct_internal_below_all(value);
  } in
  if not had_zero(machine) then [0] ++ value
  else
    [none] ++ [
      pm_wct_internal_or_none(occurs(machine[j]), value[j],
                              dom(value[j]) diff {0 | i in 1..1 where not had_zero(machine[j])}, none)
    | j in index_set(machine)]
  endif;

function array[int] of var int: pm_wct_internal_tail(array[int] of var int: x) =
  [x[i] | i in 2..length(x)];

function array[int] of var opt int: pm_wct_internal_if_placed(
    array[int] of var int: placed, int: none, array[int] of var int: start) :: promise_total =
  [if placed[j] != none then start[j] else <> endif | j in index_set(placed)];

function array[int] of int: pm_wct_internal_longest(array[int] of int: p, int: n) =
  let {
    int: width = length(p) div max(n, 1);
  } in [max (k in 1..width) (p[(j - 1) * width + k]) | j in 1..n];

function int: pm_wct_internal_first(set of int: machines) =
  if machines = -infinity..infinity then 0 else pm_wct_internal_below(machines) + 1 endif;

predicate pm_wct_internal_are_placed(set of int: machines, int: none, bool: optional,
                                     array[int] of var int: machine) =
  if machines != -infinity..infinity then
    let {
      set of int: values = if optional then machines union {none} else machines endif;
    } in forall (x in machine) (x in values)
  endif;

predicate pm_wct_internal_shop(array[int] of int: p, array[int] of int: w, set of int: machines,
                               int: none, bool: optional, array[int] of var int: machine,
                               var int: cost) =
  if length(w) = 0 then cost = 0
  else
    pm_wct_internal_are_placed(machines, none, optional, machine) /\
    cost >= 0 /\ cost in pm_wct_internal_cost_range(pm_wct_internal_longest(p, length(w)), w) /\
    fzn_pm_wct_shop(p, w, pm_wct_internal_first(machines), none, machine, cost)
  endif;

function var int: pm_wct_internal_shop_cost(array[int] of int: p, array[int] of int: w,
                                            set of int: machines, int: none, bool: optional,
                                            array[int] of var int: machine) =
  if length(w) = 0 then 0
  else
    let {
      constraint pm_wct_internal_are_placed(machines, none, optional, machine);
    } in pm_wct_internal_clamped_cost(p, w, pm_wct_internal_first(machines), none, machine)
  endif;

% A job on a machine without a column counts as being on the first, so every assignment has a cost.
function var int: pm_wct_internal_clamped_cost(array[int] of int: p, array[int] of int: w,
                                               int: first, int: none,
                                               array[int] of var int: machine) :: promise_total =
  let {
    set of int: values = first..first + length(p) div length(w) - 1 union {none};
    array[int] of var int: clamped = [
      if length(p) = length(w) \/ (has_bounds(x) /\ dom(x) subset values) then x
      else
        let {
          var values: own;
          constraint own = if x in values then x else first endif;
        } in own
      endif
    | x in machine];
    var pm_wct_internal_cost_range(pm_wct_internal_longest(p, length(w)), w): cost;
    constraint cost >= 0 /\ fzn_pm_wct_shop(p, w, first, none, clamped, cost);
  } in cost;

% Like pm_wct_internal_cost_range, for jobs with start times.
function set of int: pm_wct_internal_timed_range(array[int] of int: p, array[int] of int: w,
                                                 array[int] of var int: start) =
  if forall (s in start) (has_bounds(s)) then
    let {
      int: last = max([0] ++ [ub(s) | s in start]) + max([0] ++ p);
    } in if last > 2147483646 div max(1, sum(w)) then 0..infinity else 0..last * sum(w) endif
  else 0..infinity endif;

predicate pm_wct_internal_timed(array[int] of int: p, array[int] of int: w, set of int: machines,
                                int: none, bool: optional, array[int] of var int: machine,
                                array[int] of var int: start, var int: cost) =
  if length(w) = 0 then cost = 0
  else
    pm_wct_internal_are_placed(machines, none, optional, machine) /\
    if not optional then forall (s in start) (s >= 0) endif /\
    cost in pm_wct_internal_timed_range(p, w, start) /\
    fzn_pm_wct_shop_timed(p, w, pm_wct_internal_first(machines), none, machine, start, cost)
  endif;

predicate pm_wct_internal_by_machine(array[int] of int: p, array[int] of int: w,
                                     set of int: machines, array[int] of var opt int: machine,
                                     array[int] of var opt int: start, var int: cost) =
  let {
    array[int] of var int: placed = pm_wct_internal_placed(machine);
  } in
  forall (j in index_set(w)) (occurs(machine[j]) -> occurs(start[j])) /\
  pm_wct_internal_timed(p, w, machines, fix(placed[1]), true, pm_wct_internal_tail(placed),
                        [pm_wct_internal_value(s) | s in start], cost);

predicate pm_wct_internal_by_start(array[int] of int: p, array[int] of int: w,
                                   set of int: machines, array[int] of var int: machine,
                                   array[int] of var opt int: start, var int: cost) =
  let {
    int: none = pm_wct_internal_below_all(machine);
  } in pm_wct_internal_timed(
    p, w, machines, none, true,
    [pm_wct_internal_or_none(occurs(start[j]), machine[j], dom(machine[j]), none)
     | j in index_set(w)],
    [pm_wct_internal_value(s) | s in start], cost);

% Each job's duration on its machine, or 0 if it has none.
function array[$$J] of int: pm_wct_internal_durations(array[$$J, $$M] of int: p,
                                                      array[$$J] of opt $$M: machine) =
  array1d(index_set(machine), [
    if occurs(machine[j]) then p[j, deopt(machine[j])] else 0 endif | j in index_set(machine)]);

function array[int] of opt int: pm_wct_internal_opt_start(array[int] of int: p,
                                                          array[int] of int: w,
                                                          array[int] of opt int: machine) =
  let {
    array[int] of int: start = pm_wct_internal_start(
      [if occurs(machine[j]) then p[j] else 0 endif | j in index_set(p)], w,
      [if occurs(x) then deopt(x) else 0 endif | x in machine]);
  } in [if occurs(machine[j]) then start[j] else <> endif | j in index_set(p)];
