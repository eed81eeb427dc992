% Binds "at least c of x equal y" to Gecode's propagator.

predicate gecode_at_least_int(int: c, array[int] of var int: x, int: y);

predicate fzn_count_leq_par(array[int] of var int: x, int: y, int: c) =
  gecode_at_least_int(c, x, y);
