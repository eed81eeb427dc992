% Reified circuit, which the standard library of MiniZinc 2.6 lacks.

% The walk from the first node must come back after visiting every node, and no sooner.
predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) =
  if length(x) <= 1 then b = (length(x) = 0)
  else
    let {
      int: n = length(x);
      int: first = min(index_set(x));
      array[int] of var int: next =
        array1d(index_set(x), [if node in index_set(x) then node else first endif | node in x]);
      array[0..n] of var index_set(x): walk;
    } in
    walk[0] = first /\
    forall (step in 1..n) (walk[step] = next[walk[step - 1]]) /\
    (b <-> forall (node in x) (node in index_set(x)) /\
           forall (step in 1..n - 1) (walk[step] != first) /\ walk[n] = first)
  endif;
