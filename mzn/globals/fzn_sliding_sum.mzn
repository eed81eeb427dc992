% Binds sliding_sum on 0/1 variables to Gecode's sequence propagator.

predicate gecode_among_seq_int(array[int] of var int: x, set of int: values,
                               int: seq, int: low, int: up);

predicate fzn_sliding_sum(int: low, int: up, int: seq, array[int] of var int: vs) =
  if seq in 1..length(vs) /\ 0 <= low /\ low <= min(up, seq) /\
     forall (x in vs) (has_bounds(x) /\ dom(x) subset 0..1) then
    gecode_among_seq_int(vs, {1}, seq, low, min(up, seq))
  else
    forall (first in index_set(vs) where first + seq - 1 in index_set(vs)) (
      sum (i in first..first + seq - 1) (vs[i]) in low..up
    )
  endif;
