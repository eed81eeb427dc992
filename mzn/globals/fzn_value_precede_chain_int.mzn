% Binds value_precede_chain on integers to Gecode's propagator, link by link.

include "fzn_value_precede_int.mzn";

predicate fzn_value_precede_chain_int(array[int] of int: c, array[int] of var int: x) =
  forall (i in index_set(c) where i + 1 in index_set(c)) (
    fzn_value_precede_int(c[i], c[i + 1], x)
  );
