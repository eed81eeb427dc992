% Binds range to Gecode's propagator.

include "fzn_range_reif.mzn";
include "gecode_sets.mzn";

predicate gecode_range(array[int] of var int: x, int: offset,
                       var set of int: s, var set of int: t);

predicate fzn_range(array[int] of var int: x, var set of int: s, var set of int: t) =
  if gecode_can_pad(index_set(x)) then gecode_range(x, min(index_set(x)), s, t)
  else fzn_range_reif(x, s, t, true) endif;
