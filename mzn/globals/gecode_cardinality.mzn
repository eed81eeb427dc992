% What the global_cardinality bindings share.

% Gecode's propagator needs distinct values to cover, and keeps a counter for every value of x.
test gecode_can_count(array[int] of var int: x, array[int] of int: cover) =
  if length(x) > 0 /\ forall (value in x) (has_bounds(value)) then
    card(array2set(cover)) = length(cover) /\ card(dom_array(x)) <= 100000
  else false endif;
