% Reified disjunctive on optional tasks. MiniZinc 2.6 refuses one that is known to be absent.
include "gecode_tasks.mzn";

predicate fzn_disjunctive_opt_reif(array[int] of var opt int: s, array[int] of var int: d,
                                   var bool: b) =
  b <-> forall (duration in d) (duration >= 0) /\
        forall (i, j in index_set(s) where i < j) (
          d[i] = 0 \/ d[j] = 0 \/ gecode_apart(s[i], d[i], s[j], d[j])
        );
