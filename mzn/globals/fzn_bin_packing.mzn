% Binds bin_packing to Gecode's propagator, with one capacity for every bin.

include "fzn_bin_packing_capa.mzn";
include "fzn_bin_packing_reif.mzn";

predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  if exists (x in bin) (not has_bounds(x)) then fzn_bin_packing_reif(c, bin, w, true)
  elseif length(bin) > 0 then
    let {
      set of int: used = dom_array(bin);
      set of int: Bin = min(used)..max(used);
    } in
    if card(Bin) <= 2 * card(used) + 100 then
      fzn_bin_packing_capa(array1d(Bin, [c | b in Bin]), bin, w)
    else
      % The bins' numbers lie far apart, so the propagator gets their ranks.
      let {
        array[int] of int: number = [b | b in used];
        array[index_set(bin)] of var index_set(number): rank;
      } in
      forall (i in index_set(bin)) (bin[i] = number[rank[i]]) /\
      fzn_bin_packing_capa([c | b in used], rank, w)
    endif
  else true endif;
