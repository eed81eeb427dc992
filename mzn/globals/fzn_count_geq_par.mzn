% Binds "at most c of x equal y" to Gecode's propagator.

predicate gecode_at_most_int(int: c, array[int] of var int: x, int: y);

predicate fzn_count_geq_par(array[int] of var int: x, int: y, int: c) =
  gecode_at_most_int(c, x, y);
