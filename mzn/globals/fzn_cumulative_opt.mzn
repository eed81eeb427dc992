% Binds cumulative on optional tasks to Gecode's propagators.

include "fzn_cumulative.mzn";
include "gecode_tasks.mzn";

predicate gecode_schedule_cumulative_optional(array[int] of var int: s, array[int] of int: d,
                                              array[int] of int: r,
                                              array[int] of var bool: present, int: b);

predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d,
                             array[int] of var int: r, var int: b) =
  if is_fixed(d) /\ is_fixed(r) /\ is_fixed(b) then
    let {
      array[int] of int: tasks = [i | i in index_set(s) where fix(d[i]) > 0 /\ fix(r[i]) > 0];
      array[int] of var int: start = [gecode_start(s[i]) | i in tasks];
      array[int] of int: duration = [fix(d[i]) | i in tasks];
    } in
    b >= 0 /\
    gecode_tasks_fit(start, duration) /\
    gecode_schedule_cumulative_optional(start, duration, [fix(r[i]) | i in tasks],
                                        [occurs(s[i]) | i in tasks], fix(b))
  else
    fzn_cumulative([gecode_start(x) | x in s], array1d(d),
                   [r[i] * occurs(s[i]) | i in index_set(s)], b)
  endif;
