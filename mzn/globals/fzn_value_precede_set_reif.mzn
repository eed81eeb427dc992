% Reified value_precede on sets, which the standard library of MiniZinc 2.6 lacks.
include "fzn_value_precede_int_reif.mzn";

% Only the sets that have one of the two values count.
predicate fzn_value_precede_set_reif(int: s, int: t, array[int] of var set of int: x,
                                     var bool: b) =
  fzn_value_precede_int_reif(1, -1, [(s in one) - (t in one) | one in x], b);
