% Decomposition of pm_wct_shifts.

include "fzn_pm_wct_shifts_reif.mzn";

predicate fzn_pm_wct_shifts(array[int] of int: p, array[int] of var int: start,
                            array[int] of int: opens, array[int] of int: closes) =
  fzn_pm_wct_shifts_reif(p, start, opens, closes, true);
