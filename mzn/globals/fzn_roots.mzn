% Binds roots to Gecode's propagators: s is the union of the positions of each value in t.

include "fzn_int_set_channel.mzn";
include "fzn_roots_reif.mzn";

predicate gecode_array_set_element_union(var set of int: chosen,
                                         array[int] of var set of int: sets,
                                         var set of int: together);

predicate fzn_roots(array[int] of var int: x, var set of int: s, var set of int: t) =
  if length(x) > 0 /\ forall (value in x) (has_bounds(value) /\ lb(value) >= 1) then
    let {
      set of int: Value = 1..ub_array(x);
      array[Value] of var set of index_set(x): positions;
    } in
    fzn_int_set_channel(x, positions) /\
    gecode_array_set_element_union(t intersect Value, positions, s)
  else fzn_roots_reif(x, s, t, true) endif;
