% Reified cumulative on optional tasks. MiniZinc 2.6 refuses a task that is known to be absent.
include "fzn_cumulative_reif.mzn";
include "gecode_tasks.mzn";

predicate fzn_cumulative_opt_reif(array[int] of var opt int: s, array[int] of var int: d,
                                  array[int] of var int: r, var int: b, var bool: holds) =
  fzn_cumulative_reif([gecode_start(x) | x in s], array1d(d),
                      [r[i] * occurs(s[i]) | i in index_set(s)], b, holds);
