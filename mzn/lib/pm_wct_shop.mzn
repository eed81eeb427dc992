% The forms of pm_wct for machines that differ and for jobs that may be absent. pm_wct.mzn includes
% this file, which documents and checks the arguments; solvers override the fzn_ files.

include "fzn_pm_wct_shop.mzn";
include "fzn_pm_wct_shop_reif.mzn";
include "fzn_pm_wct_shop_timed.mzn";
include "fzn_pm_wct_shop_timed_reif.mzn";
include "fzn_pm_wct_cumulative_opt.mzn";
include "fzn_pm_wct_cumulative_opt_reif.mzn";
include "fzn_pm_wct_shop_start.mzn";
include "fzn_pm_wct_start.mzn";
include "pm_wct_internal_shop.mzn";

/** @group globals.scheduling
  Job j takes time \a p[j, k] on machine k, and \a machine[j] is in the second index set of \a p.
  Each machine runs its jobs from time 0, without gaps, in its own Smith order. \a cost is the
  weighted sum of the completion times.
*/
predicate pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w,
                 array[$$J] of var $$M: machine, var int: cost) =
  pm_wct_internal_check_table("pm_wct", p, w, index_set(machine)) /\
  pm_wct_internal_shop(array1d(p), array1d(w), index_set_2of2(p),
                       pm_wct_internal_below(index_set_2of2(p)), false, array1d(machine), cost);

/** @group globals.scheduling
  Like pm_wct(\a p, \a w, \a machine, \a cost). A job whose machine is absent does not run, and
  costs nothing.
*/
predicate pm_wct(array[$$J] of int: p, array[$$J] of int: w,
                 array[$$J] of var opt $$M: machine, var int: cost) =
  pm_wct_internal_check_jobs("pm_wct", p, w) /\
  pm_wct_internal_check_index("pm_wct", "machine", index_set(machine), index_set(p)) /\
  let {
    array[int] of var int: placed = pm_wct_internal_placed(array1d(machine));
  } in pm_wct_internal_shop(array1d(p), array1d(w), -infinity..infinity, fix(placed[1]), true,
                            pm_wct_internal_tail(placed), cost);

/** @group globals.scheduling
  Durations that depend on the machine, and jobs that may be absent.
*/
predicate pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w,
                 array[$$J] of var opt $$M: machine, var int: cost) =
  pm_wct_internal_check_table("pm_wct", p, w, index_set(machine)) /\
  let {
    array[int] of var int: placed = pm_wct_internal_placed(array1d(machine));
  } in pm_wct_internal_shop(array1d(p), array1d(w), index_set_2of2(p), fix(placed[1]), true,
                            pm_wct_internal_tail(placed), cost);

/** @group globals.scheduling
  Job j runs on \a machine[j] from time \a start[j] >= 0, for \a p[j, \a machine[j]]. Jobs on one
  machine do not overlap, and \a cost is the weighted sum of the completion times.
*/
predicate pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w,
                 array[$$J] of var $$M: machine, array[$$J] of var int: start, var int: cost) =
  pm_wct_internal_check_table("pm_wct", p, w, index_set(machine)) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set_1of2(p)) /\
  pm_wct_internal_timed(array1d(p), array1d(w), index_set_2of2(p),
                        pm_wct_internal_below(index_set_2of2(p)), false, array1d(machine),
                        array1d(start), cost);

/** @group globals.scheduling
  Like pm_wct(\a p, \a w, \a machine, \a start, \a cost). A job whose machine is absent does not
  run and costs nothing, and its start is free. Any other job has a start.
*/
predicate pm_wct(array[$$J] of int: p, array[$$J] of int: w, array[$$J] of var opt $$M: machine,
                 array[$$J] of var opt int: start, var int: cost) =
  pm_wct_internal_check_jobs("pm_wct", p, w) /\
  pm_wct_internal_check_index("pm_wct", "machine", index_set(machine), index_set(p)) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set(p)) /\
  pm_wct_internal_by_machine(array1d(p), array1d(w), -infinity..infinity, array1d(machine),
                             array1d(start), cost);

/** @group globals.scheduling
  The same, with durations that depend on the machine.
*/
predicate pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w,
                 array[$$J] of var opt $$M: machine, array[$$J] of var opt int: start,
                 var int: cost) =
  pm_wct_internal_check_table("pm_wct", p, w, index_set(machine)) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set_1of2(p)) /\
  pm_wct_internal_by_machine(array1d(p), array1d(w), index_set_2of2(p), array1d(machine),
                             array1d(start), cost);

/** @group globals.scheduling
  Where only \a start is optional, a job whose start is absent does not run and costs nothing, and
  its machine is free.
*/
predicate pm_wct(array[$$J] of int: p, array[$$J] of int: w, array[$$J] of var $$M: machine,
                 array[$$J] of var opt int: start, var int: cost) =
  pm_wct_internal_check_jobs("pm_wct", p, w) /\
  pm_wct_internal_check_index("pm_wct", "machine", index_set(machine), index_set(p)) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set(p)) /\
  pm_wct_internal_by_start(array1d(p), array1d(w), -infinity..infinity, array1d(machine),
                           array1d(start), cost);

/** @group globals.scheduling
  The same, with durations that depend on the machine.
*/
predicate pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w, array[$$J] of var $$M: machine,
                 array[$$J] of var opt int: start, var int: cost) =
  pm_wct_internal_check_table("pm_wct", p, w, index_set(machine)) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set_1of2(p)) /\
  forall (x in array1d(machine)) (pm_wct_internal_is_in(x, index_set_2of2(p))) /\
  pm_wct_internal_by_start(array1d(p), array1d(w), index_set_2of2(p), array1d(machine),
                           array1d(start), cost);

/** @group globals.scheduling
  Like pm_wct(\a p, \a w, \a m, \a start, \a cost). A job whose start is absent does not run, and
  costs nothing.
*/
predicate pm_wct(array[$$J] of int: p, array[$$J] of int: w,
                 int: m, array[$$J] of var opt int: start, var int: cost) =
  pm_wct_internal_check_jobs("pm_wct", p, w) /\
  pm_wct_internal_check_machine_count("pm_wct", m) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set(p)) /\
  let {
    array[int] of var int: time = [pm_wct_internal_value(s) | s in start];
  } in
  cost in pm_wct_internal_timed_range(array1d(p), array1d(w), time) /\
  fzn_pm_wct_cumulative_opt(array1d(p), array1d(w), m, [bool2int(occurs(s)) | s in start], time,
                            cost);

/** @group globals.scheduling
  The cost of pm_wct(\a p, \a w, \a machine, cost).
*/
function var int: pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w,
                         array[$$J] of var $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct", p, w, index_set(machine));
  } in pm_wct_internal_shop_cost(array1d(p), array1d(w), index_set_2of2(p),
                                 pm_wct_internal_below(index_set_2of2(p)), false, array1d(machine));

function var int: pm_wct(array[$$J] of int: p, array[$$J] of int: w,
                         array[$$J] of var opt $$M: machine) :: promise_total =
  let {
    var pm_wct_internal_cost_range(p, w): cost;
    constraint pm_wct(p, w, machine, cost);
  } in cost;

function var int: pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w,
                         array[$$J] of var opt $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct", p, w, index_set(machine));
    array[int] of var int: placed = pm_wct_internal_placed(array1d(machine));
  } in pm_wct_internal_shop_cost(array1d(p), array1d(w), index_set_2of2(p), fix(placed[1]), true,
                                 pm_wct_internal_tail(placed));

/** @group globals.scheduling
  The cost of a fixed assignment, in 64 bits.
*/
function int: pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w, array[$$J] of $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct", p, w, index_set(machine));
  } in pm_wct(pm_wct_internal_durations(p, machine), w, machine);

function int: pm_wct(array[$$J] of int: p, array[$$J] of int: w, array[$$J] of opt $$M: machine) =
  let {
    array[int] of opt int: start = pm_wct_start(p, w, machine);
  } in sum (j in index_set(p) where occurs(start[j])) (w[j] * (deopt(start[j]) + p[j]));

function int: pm_wct(array[$$J, $$M] of int: p, array[$$J] of int: w,
                     array[$$J] of opt $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct", p, w, index_set(machine));
  } in pm_wct(pm_wct_internal_durations(p, machine), w, machine);

/** @group globals.scheduling
  The start times in the schedule of pm_wct(\a p, \a w, \a machine, cost). An absent job has none.
*/
function array[$$J] of var int: pm_wct_start(array[$$J, $$M] of int: p, array[$$J] of int: w,
                                             array[$$J] of var $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct_start", p, w, index_set(machine));
    constraint forall (x in array1d(machine)) (pm_wct_internal_is_in(x, index_set_2of2(p)));
  } in array1d(index_set(w),
               fzn_pm_wct_shop_start(array1d(p), array1d(w), index_set_2of2(p), array1d(machine)));

function array[$$J] of var opt int: pm_wct_start(array[$$J, $$M] of int: p, array[$$J] of int: w,
                                                 array[$$J] of var opt $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct_start", p, w, index_set(machine));
    array[int] of var int: both = pm_wct_internal_placed(array1d(machine));
    int: none = fix(both[1]);
    array[int] of var int: placed = pm_wct_internal_tail(both);
    constraint pm_wct_internal_are_placed(index_set_2of2(p), none, true, placed);
  } in array1d(index_set(w), pm_wct_internal_if_placed(
    placed, none, fzn_pm_wct_shop_start(array1d(p), array1d(w), index_set_2of2(p), placed)));

function array[$$J] of var opt int: pm_wct_start(array[$$J] of int: p, array[$$J] of int: w,
                                                 array[$$J] of var opt $$M: machine) =
  let {
    constraint pm_wct_internal_check_jobs("pm_wct_start", p, w);
    constraint pm_wct_internal_check_index("pm_wct_start", "machine",
                                           index_set(machine), index_set(p));
    array[int] of var int: both = pm_wct_internal_placed(array1d(machine));
    int: none = fix(both[1]);
    array[int] of var int: placed = pm_wct_internal_tail(both);
  } in array1d(index_set(w), pm_wct_internal_if_placed(
    placed, none, fzn_pm_wct_start(array1d(p), array1d(w), placed)));

/** @group globals.scheduling
  The start times of a fixed assignment, for output items and checkers.
*/
function array[$$J] of int: pm_wct_start(array[$$J, $$M] of int: p, array[$$J] of int: w,
                                         array[$$J] of $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct_start", p, w, index_set(machine));
  } in pm_wct_start(pm_wct_internal_durations(p, machine), w, machine);

function array[$$J] of opt int: pm_wct_start(array[$$J] of int: p, array[$$J] of int: w,
                                             array[$$J] of opt $$M: machine) =
  let {
    constraint pm_wct_internal_check_jobs("pm_wct_start", p, w);
    constraint pm_wct_internal_check_index("pm_wct_start", "machine",
                                           index_set(machine), index_set(p));
  } in array1d(index_set(p), pm_wct_internal_opt_start(array1d(p), array1d(w), array1d(machine)));

function array[$$J] of opt int: pm_wct_start(array[$$J, $$M] of int: p, array[$$J] of int: w,
                                             array[$$J] of opt $$M: machine) =
  let {
    constraint pm_wct_internal_check_table("pm_wct_start", p, w, index_set(machine));
  } in pm_wct_start(pm_wct_internal_durations(p, machine), w, machine);
