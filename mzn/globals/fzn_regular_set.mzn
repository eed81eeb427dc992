% Binds regular over a range of symbols to Gecode's propagator, with symbols numbered from 1.

include "fzn_regular.mzn";

predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S,
                          array[int, int] of int: d, int: q0, set of int: F) =
  fzn_regular([symbol - min(S) + 1 | symbol in x], Q, card(S), d, q0, F);

% The standard library declares this older name, and expects its body here.
predicate fzn_regular(array[int] of var int: x, int: Q, set of int: S,
                      array[int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(x, Q, S, d, q0, F);
