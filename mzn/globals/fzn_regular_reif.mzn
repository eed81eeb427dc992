% Reified regular, which the standard library of MiniZinc 2.6 lacks.

% Follows the automaton, which stays in state 0 after a missing move or an unknown symbol.
predicate fzn_regular_reif(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
                           int: q0, set of int: F, var bool: b) =
  let {
    array[int] of var int: symbol = [if item in 1..S then item else 0 endif | item in x];
    array[0..Q, 0..S] of int: move = array2d(0..Q, 0..S,
      [if q > 0 /\ s > 0 then array1d(d)[(q - 1) * S + s] else 0 endif | q in 0..Q, s in 0..S]);
    array[0..length(x)] of var 0..Q: state;
  } in
  state[0] = q0 /\
  forall (i in index_set(symbol)) (state[i] = move[state[i - 1], symbol[i]]) /\
  (b <-> state[length(x)] in F);
