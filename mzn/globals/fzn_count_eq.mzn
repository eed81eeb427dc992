% Binds count_eq to Gecode's propagator.

predicate gecode_count(array[int] of var int: x, var int: y, var int: c);

predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) =
  gecode_count(x, y, c);
