% Binds reified nvalue to Gecode's propagator, which counts into a variable of its own.
include "fzn_nvalue.mzn";

predicate fzn_nvalue_reif(var int: n, array[int] of var int: x, var bool: b) =
  let {
    var 0..length(x): values;
  } in fzn_nvalue(values, x) /\ (b <-> n = values);
