% Binds link_set_to_booleans to Gecode's propagator.

include "fzn_link_set_to_booleans_reif.mzn";
include "gecode_sets.mzn";

predicate gecode_link_set_to_booleans(var set of int: s, array[int] of var bool: b, int: offset);

predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: b) =
  if gecode_can_pad(index_set(b)) then gecode_link_set_to_booleans(s, b, min(index_set(b)))
  else fzn_link_set_to_booleans_reif(s, b, true) endif;
