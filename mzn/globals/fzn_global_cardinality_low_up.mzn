% Binds global_cardinality with fixed limits to Gecode's propagator.

include "fzn_count_geq_par.mzn";
include "fzn_count_leq_par.mzn";
include "gecode_cardinality.mzn";

predicate gecode_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
                                           array[int] of int: low, array[int] of int: up);

predicate fzn_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
                                        array[int] of int: lbound, array[int] of int: ubound) =
  let {
    array[int] of int: low = [max(0, limit) | limit in lbound];
    array[int] of int: up = [min(length(x), limit) | limit in ubound];
  } in
  if exists (i in index_set(low)) (low[i] > up[i]) then false
  elseif gecode_can_count(x, cover) then gecode_global_cardinality_low_up(x, cover, low, up)
  else
    forall (i in index_set(cover)) (
      fzn_count_leq_par(x, cover[i], lbound[i]) /\ fzn_count_geq_par(x, cover[i], ubound[i])
    )
  endif;
