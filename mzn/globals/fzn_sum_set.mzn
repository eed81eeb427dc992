% Binds sum_set to Gecode's propagator, which needs one weight for each element of the set.

predicate gecode_set_weights(array[int] of int: elements, array[int] of int: weights,
                             var set of int: x, var int: total);

predicate fzn_sum_set(array[int] of int: vs, array[int] of int: ws,
                      var set of int: x, var int: s) =
  let {
    array[int] of int: elements = [e | e in ub(x)];
  } in gecode_set_weights(
    elements, [sum (i in index_set(vs) where vs[i] = e) (ws[i]) | e in elements], x, s);
