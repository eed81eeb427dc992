% Binds disjunctive to Gecode's propagators. A task of no duration overlaps nothing.

include "fzn_cumulative.mzn";
include "gecode_tasks.mzn";

predicate gecode_schedule_unary(array[int] of var int: s, array[int] of int: d);

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  forall (duration in d) (duration >= 0) /\
  if is_fixed(d) then
    let {
      array[int] of int: tasks = [i | i in index_set(s) where fix(d[i]) > 0];
    } in
    gecode_tasks_fit(s, d) /\
    gecode_schedule_unary([s[i] | i in tasks], [fix(d[i]) | i in tasks])
  else
    fzn_cumulative(array1d(s), array1d(d), [1 | i in index_set(s)], 1)
  endif;
