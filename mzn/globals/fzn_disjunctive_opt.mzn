% Binds disjunctive on optional tasks to Gecode's propagators.

include "fzn_cumulative_opt.mzn";
include "gecode_tasks.mzn";

predicate gecode_schedule_unary_optional(array[int] of var int: s, array[int] of int: d,
                                         array[int] of var bool: present);

predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
  forall (duration in d) (duration >= 0) /\
  if is_fixed(d) then
    let {
      array[int] of int: tasks = [i | i in index_set(s) where fix(d[i]) > 0];
      array[int] of var int: start = [gecode_start(s[i]) | i in tasks];
      array[int] of int: duration = [fix(d[i]) | i in tasks];
    } in
    gecode_tasks_fit(start, duration) /\
    gecode_schedule_unary_optional(start, duration, [occurs(s[i]) | i in tasks])
  else
    fzn_cumulative_opt(array1d(s), array1d(d), [1 | i in index_set(s)], 1)
  endif;
