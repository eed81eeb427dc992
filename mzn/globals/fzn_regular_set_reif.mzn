% Reified regular over a range of symbols, which the standard library of MiniZinc 2.6 lacks.
include "fzn_regular_reif.mzn";

predicate fzn_regular_set_reif(array[int] of var int: x, int: Q, set of int: S,
                               array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  fzn_regular_reif([symbol - min(S) + 1 | symbol in x], Q, card(S), d, q0, F, b);
