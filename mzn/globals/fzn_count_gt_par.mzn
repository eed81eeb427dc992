% Binds "fewer than c of x equal y" to Gecode's propagator.

include "fzn_count_geq_par.mzn";

predicate fzn_count_gt_par(array[int] of var int: x, int: y, int: c) =
  fzn_count_geq_par(x, y, c - 1);
