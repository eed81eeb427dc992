% Binds table on Booleans to Gecode's propagator.

predicate gecode_table_bool(array[int] of var bool: x, array[int] of bool: t);

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  if length(x) = 0 then card(index_set_1of2(t)) > 0
  elseif length(t) = 0 then false
  else gecode_table_bool(x, array1d(t)) endif;
