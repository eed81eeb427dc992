% Reified value_precede_chain on integers, which the standard library of MiniZinc 2.6 lacks.
include "fzn_value_precede_int_reif.mzn";

predicate fzn_value_precede_chain_int_reif(array[int] of int: c, array[int] of var int: x,
                                           var bool: b) =
  let {
    set of int: links = {i | i in index_set(c) where i + 1 in index_set(c)};
    array[links] of var bool: holds;
  } in
  forall (i in links) (fzn_value_precede_int_reif(c[i], c[i + 1], x, holds[i])) /\
  (b <-> forall(holds));
