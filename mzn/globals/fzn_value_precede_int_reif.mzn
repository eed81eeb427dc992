% Reified value_precede on integers, which the standard library of MiniZinc 2.6 lacks.

predicate fzn_value_precede_int_reif(int: s, int: t, array[int] of var int: x, var bool: b) =
  let {
    array[int] of var int: item = array1d(x);
    array[0..length(x)] of var bool: seen;
  } in
  not seen[0] /\
  forall (i in index_set(item)) (seen[i] <-> seen[i - 1] \/ item[i] = s) /\
  (b <-> forall (i in index_set(item)) (item[i] = t -> seen[i - 1]));
