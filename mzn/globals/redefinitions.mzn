% The FlatZinc built-ins that Gecode lacks, in terms of those that it has.

include "gecode_floats.mzn";

% Raising only the chosen power keeps the others from overflowing.
predicate int_pow(var int: x, var int: y, var int: z) =
  forall (exponent in dom(y)) (
    let {
      var int: base = if y = exponent then x else 1 endif;
      var int: power;
      constraint int_pow_fixed(base, exponent, power);
    } in y = exponent -> z = power
  );

predicate array_float_element(var int: i, array[int] of float: a, var float: x) =
  i in index_set(a) /\ forall (k in index_set(a)) (i = k -> x = a[k]);

predicate array_var_float_element(var int: i, array[int] of var float: a, var float: x) =
  i in index_set(a) /\ forall (k in index_set(a)) (i = k -> x = a[k]);

% Recent compilers would turn b != (x = y) back into this very call, and so drop it.
predicate float_ne_reif(var float: x, var float: y, var bool: b) =
  let { var bool: equal; } in float_eq_reif(x, y, equal) /\ b != equal;

predicate float_lin_ne(array[int] of float: a, array[int] of var float: x, float: c) =
  float_lin_ne_reif(a, x, c, true);

predicate float_lin_ne_reif(array[int] of float: a, array[int] of var float: x, float: c,
                            var bool: b) =
  let { var bool: equal; } in float_lin_eq_reif(a, x, c, equal) /\ b != equal;
