% Binds disjunctive_strict to Gecode's propagators. Tasks that may have no duration are also
% kept apart in pairs.

include "fzn_disjunctive.mzn";
include "gecode_tasks.mzn";

predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  fzn_disjunctive(s, d) /\
  forall (i in index_set(s) where not gecode_is_positive(d[i]), j in index_set(s) where j != i) (
    s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]
  );
