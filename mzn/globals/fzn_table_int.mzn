% Binds table on integers to Gecode's propagator.

predicate gecode_table_int(array[int] of var int: x, array[int] of int: t);

predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  if length(x) = 0 then card(index_set_1of2(t)) > 0
  elseif length(t) = 0 then false
  else gecode_table_int(x, array1d(t)) endif;
