% Binds global_cardinality to Gecode's propagator.

include "fzn_count_eq.mzn";
include "gecode_cardinality.mzn";

predicate gecode_global_cardinality(array[int] of var int: x, array[int] of int: cover,
                                    array[int] of var int: counts);

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover,
                                 array[int] of var int: counts) =
  if gecode_can_count(x, cover) then
    forall (c in counts) (c in 0..length(x)) /\ gecode_global_cardinality(x, cover, counts)
  else
    forall (i in index_set(cover)) (fzn_count_eq(x, cover[i], counts[i])) /\
    sum(counts) <= length(x)
  endif;
