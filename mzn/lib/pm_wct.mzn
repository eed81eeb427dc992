% Total weighted completion time on identical parallel machines (Pm||sum wC).
% This file documents and checks the arguments; solvers override the fzn_ files.

include "fzn_pm_wct.mzn";
include "fzn_pm_wct_reif.mzn";
include "fzn_pm_wct_timed.mzn";
include "fzn_pm_wct_timed_reif.mzn";
include "fzn_pm_wct_cumulative.mzn";
include "fzn_pm_wct_cumulative_reif.mzn";
include "fzn_pm_wct_excess.mzn";
include "fzn_pm_wct_excess_reif.mzn";
include "fzn_pm_wct_break_symmetry.mzn";
include "fzn_pm_wct_break_symmetry_reif.mzn";
include "fzn_pm_wct_shifts.mzn";
include "fzn_pm_wct_shifts_reif.mzn";
include "fzn_pm_wct_start.mzn";
include "pm_wct_internal.mzn";
include "pm_wct_shop.mzn";

/** @group globals.scheduling
  Job j takes time \a p[j], has weight \a w[j] and runs on \a machine[j]. Each machine runs
  its jobs from time 0, without gaps, in Smith's order (falling w/p, jobs with p = 0 first,
  ties by index). \a cost is the weighted sum of the completion times.
*/
predicate pm_wct(array[$$J] of int: p, array[$$J] of int: w,
                 array[$$J] of var $$M: machine, var int: cost) =
  pm_wct_internal_check_jobs("pm_wct", p, w) /\
  pm_wct_internal_check_index("pm_wct", "machine", index_set(machine), index_set(p)) /\
  fzn_pm_wct(array1d(p), array1d(w), array1d(machine), cost);

/** @group globals.scheduling
  Job j runs on \a machine[j] from time \a start[j] >= 0. Jobs on one machine do not overlap;
  a job with p = 0 overlaps nothing. \a cost is the sum of \a w[j] * (\a start[j] + \a p[j]).
*/
predicate pm_wct(array[$$J] of int: p, array[$$J] of int: w,
                 array[$$J] of var $$M: machine, array[$$J] of var int: start, var int: cost) =
  pm_wct_internal_check_jobs("pm_wct", p, w) /\
  pm_wct_internal_check_index("pm_wct", "machine", index_set(machine), index_set(p)) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set(p)) /\
  fzn_pm_wct_timed(array1d(p), array1d(w), array1d(machine), array1d(start), cost);

/** @group globals.scheduling
  Job j runs from time \a start[j] >= 0, and at most \a m jobs run at once; a job with p = 0
  overlaps nothing. \a cost is the sum of \a w[j] * (\a start[j] + \a p[j]).
*/
predicate pm_wct(array[$$J] of int: p, array[$$J] of int: w,
                 int: m, array[$$J] of var int: start, var int: cost) =
  pm_wct_internal_check_jobs("pm_wct", p, w) /\
  pm_wct_internal_check_machine_count("pm_wct", m) /\
  pm_wct_internal_check_index("pm_wct", "start", index_set(start), index_set(p)) /\
  fzn_pm_wct_cumulative(array1d(p), array1d(w), m, array1d(start), cost);

/** @group globals.scheduling
  Each \a machine[j] is in 1..\a m, and pm_wct(\a p, \a w, \a machine) equals
  pm_wct_base(\a p, \a w, \a m) + \a excess. The excess of a good schedule is small
  however many jobs there are, so it fits a solver's integers when the cost does not.
*/
predicate pm_wct_excess(array[$$J] of int: p, array[$$J] of int: w,
                        int: m, array[$$J] of var $$M: machine, var int: excess) =
  pm_wct_internal_check_jobs("pm_wct_excess", p, w) /\
  pm_wct_internal_check_machine_count("pm_wct_excess", m) /\
  pm_wct_internal_check_index("pm_wct_excess", "machine", index_set(machine), index_set(p)) /\
  fzn_pm_wct_excess(array1d(p), array1d(w), m, array1d(machine), excess);

/** @group globals.scheduling
  The machines (the values that \a machine may take) are first used in rising order along
  Smith's order. Only for models whose machines are interchangeable.
*/
predicate pm_wct_break_symmetry(array[$$J] of int: p, array[$$J] of int: w,
                                array[$$J] of var $$M: machine) =
  pm_wct_internal_check_jobs("pm_wct_break_symmetry", p, w) /\
  pm_wct_internal_check_index("pm_wct_break_symmetry", "machine",
                              index_set(machine), index_set(p)) /\
  assert(forall (x in machine) (has_bounds(x)),
         "pm_wct_break_symmetry: the machine variables are unbounded; " ++
         "declare them with a domain such as 1..m") /\
  if length(p) = 0 then true
  else fzn_pm_wct_break_symmetry(array1d(p), array1d(w), array1d(machine)) endif;

/** @group globals.scheduling
  Each job runs within one shift: for some k, \a opens[k] <= \a start[j] and
  \a start[j] + \a p[j] <= \a closes[k]. Unlike a domain with holes, it takes no more room in the
  FlatZinc when the shifts are long.
*/
predicate pm_wct_shifts(array[$$J] of int: p, array[$$J] of var int: start,
                        array[$$S] of int: opens, array[$$S] of int: closes) =
  pm_wct_internal_check_jobs("pm_wct_shifts", p, p) /\
  pm_wct_internal_check_index("pm_wct_shifts", "start", index_set(start), index_set(p)) /\
  assert(index_set(opens) = index_set(closes),
         "pm_wct_shifts: opens and closes must have the same index set") /\
  fzn_pm_wct_shifts(array1d(p), array1d(start), array1d(opens), array1d(closes));

/** @group globals.scheduling
  The cost of pm_wct(\a p, \a w, \a machine, cost).
*/
function var int: pm_wct(array[$$J] of int: p, array[$$J] of int: w,
                         array[$$J] of var $$M: machine) :: promise_total =
  let {
    var pm_wct_internal_cost_range(p, w): cost;
    constraint pm_wct(p, w, machine, cost);
  } in cost;

/** @group globals.scheduling
  The cost of a fixed assignment, in 64 bits.
*/
function int: pm_wct(array[$$J] of int: p, array[$$J] of int: w, array[$$J] of $$M: machine) =
  let {
    constraint pm_wct_internal_check_jobs("pm_wct", p, w);
    constraint pm_wct_internal_check_index("pm_wct", "machine", index_set(machine), index_set(p));
    array[int] of int: start =
      array1d(index_set(p), pm_wct_internal_start(array1d(p), array1d(w), array1d(machine)));
  } in sum (j in index_set(p)) (w[j] * (start[j] + p[j]));

/** @group globals.scheduling
  The start times in the schedule of pm_wct(\a p, \a w, \a machine, cost).
*/
function array[$$J] of var int: pm_wct_start(array[$$J] of int: p, array[$$J] of int: w,
                                             array[$$J] of var $$M: machine) :: promise_total =
  let {
    constraint pm_wct_internal_check_jobs("pm_wct_start", p, w);
    constraint pm_wct_internal_check_index("pm_wct_start", "machine",
                                           index_set(machine), index_set(p));
  } in array1d(index_set(p), fzn_pm_wct_start(array1d(p), array1d(w), array1d(machine)));

/** @group globals.scheduling
  The start times of a fixed assignment, for output items and checkers.
*/
function array[$$J] of int: pm_wct_start(array[$$J] of int: p, array[$$J] of int: w,
                                         array[$$J] of $$M: machine) =
  let {
    constraint pm_wct_internal_check_jobs("pm_wct_start", p, w);
    constraint pm_wct_internal_check_index("pm_wct_start", "machine",
                                           index_set(machine), index_set(p));
  } in array1d(index_set(p), pm_wct_internal_start(array1d(p), array1d(w), array1d(machine)));

/** @group globals.scheduling
  A lower bound on the cost of any schedule on \a m machines: the least integer that is at least
  F / m + (m - 1) / (2 m) * sum(w[j] * p[j]), where F is the cost on one machine.
*/
function int: pm_wct_base(array[$$J] of int: p, array[$$J] of int: w, int: m) =
  let {
    constraint pm_wct_internal_check_jobs("pm_wct_base", p, w);
    constraint pm_wct_internal_check_machine_count("pm_wct_base", m);
  } in pm_wct_internal_base(array1d(p), array1d(w), m);

/** @group globals.scheduling
  Search on the variables of the model's pm_wct constraints, guided by their bounds.
  Solvers other than pm-wct ignore it.
*/
annotation pm_wct_search;
