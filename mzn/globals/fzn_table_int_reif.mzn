% Binds reified table on integers to Gecode's propagator.

predicate gecode_table_int_reif(array[int] of var int: x, array[int] of int: t, var bool: b);

predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
  if length(x) = 0 then b = (card(index_set_1of2(t)) > 0)
  elseif length(t) = 0 then not b
  else gecode_table_int_reif(x, array1d(t), b) endif;
