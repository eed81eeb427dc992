% The built-ins of MiniZinc 2.0. Gecode has all but the minimum and maximum of floats.

predicate bool_clause_reif(array[int] of var bool: positive, array[int] of var bool: negative,
                           var bool: b);

predicate array_int_maximum(var int: m, array[int] of var int: x);

predicate array_int_minimum(var int: m, array[int] of var int: x);

predicate array_float_maximum(var float: m, array[int] of var float: x) =
  let {
    array[index_set(x)] of var lb_array(x)..ub_array(x): so_far;
  } in
  forall (i in index_set(x)) (
    so_far[i] = if i - 1 in index_set(x) then max(so_far[i - 1], x[i]) else x[i] endif
  ) /\
  m = so_far[max(index_set(x))];

predicate array_float_minimum(var float: m, array[int] of var float: x) =
  array_float_maximum(-m, [-value | value in x]);
