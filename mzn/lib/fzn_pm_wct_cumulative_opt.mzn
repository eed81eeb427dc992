% Decomposition of pm_wct(p, w, m, start, cost) with optional starts. Job j runs if runs[j] is 1.

include "fzn_pm_wct_cumulative_opt_reif.mzn";

predicate fzn_pm_wct_cumulative_opt(array[int] of int: p, array[int] of int: w, int: m,
                                    array[int] of var int: runs, array[int] of var int: start,
                                    var int: cost) =
  fzn_pm_wct_cumulative_opt_reif(p, w, m, runs, start, cost, true);
