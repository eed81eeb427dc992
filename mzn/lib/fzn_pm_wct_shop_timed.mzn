% Decomposition of pm_wct(p, w, machine, start, cost) with a table of durations or absent jobs.
% pm_wct_internal_shop.mzn explains the arguments.

include "fzn_pm_wct_shop_timed_reif.mzn";

predicate fzn_pm_wct_shop_timed(array[int] of int: p, array[int] of int: w, int: first, int: none,
                                array[int] of var int: machine, array[int] of var int: start,
                                var int: cost) =
  fzn_pm_wct_shop_timed_reif(p, w, first, none, machine, start, cost, true);
