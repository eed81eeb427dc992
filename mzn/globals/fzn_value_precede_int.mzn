% Binds value_precede on integers to Gecode's propagator. No value can precede itself.

predicate gecode_precede(array[int] of var int: x, int: s, int: t);

predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) =
  if s = t then forall (value in x) (value != t)
  elseif length(x) > 0 then gecode_precede(x, s, t)
  else true endif;
