% Reified sum_set, which the standard library of MiniZinc 2.6 gets wrong.

predicate fzn_sum_set_reif(array[int] of int: vs, array[int] of int: ws,
                           var set of int: x, var int: s, var bool: b) =
  b <-> s = sum (i in index_set(vs)) (ws[i] * (vs[i] in x));
