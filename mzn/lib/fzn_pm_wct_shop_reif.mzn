% Reified fzn_pm_wct_shop. Every assignment has exactly one cost, so the plain constraint can
% define it.

include "pm_wct_internal_shop.mzn";

predicate fzn_pm_wct_shop_reif(array[int] of int: p, array[int] of int: w, int: first, int: none,
                               array[int] of var int: machine, var int: cost, var bool: holds) =
  holds <-> cost = pm_wct_internal_clamped_cost(p, w, first, none, machine);
