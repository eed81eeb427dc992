% Binds cumulative to Gecode's propagators. They charge a task of no duration for the resource,
% so such a task is passed as one of duration 1 that uses nothing.

include "gecode_tasks.mzn";

predicate gecode_cumulatives(array[int] of var int: s, array[int] of var int: d,
                             array[int] of var int: r, var int: b);

predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b) =
  let {
    array[int] of int: tasks =
      [i | i in index_set(s) where gecode_may_be_positive(d[i]) /\ gecode_may_be_positive(r[i])];
  } in
  b >= 0 /\
  gecode_tasks_fit(s, d) /\
  gecode_cumulatives(
    [s[i] | i in tasks],
    [if gecode_is_positive(d[i]) then d[i] else max(1, d[i]) endif | i in tasks],
    [if gecode_is_positive(d[i]) then r[i] else r[i] * (d[i] > 0) endif | i in tasks],
    b);
