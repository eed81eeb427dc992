% Binds member on integers to Gecode's propagator.

predicate gecode_member_int(array[int] of var int: x, var int: y);

predicate fzn_member_int(array[int] of var int: x, var int: y) =
  gecode_member_int(x, y);
