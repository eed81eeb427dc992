% Binds disjunctive_strict on optional tasks to Gecode's propagators. Tasks that may have no
% duration are also kept apart in pairs.

include "fzn_disjunctive_opt.mzn";
include "gecode_tasks.mzn";

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  fzn_disjunctive_opt(s, d) /\
  forall (i in index_set(s) where not gecode_is_positive(d[i]), j in index_set(s) where j != i) (
    gecode_apart(s[i], d[i], s[j], d[j])
  );
