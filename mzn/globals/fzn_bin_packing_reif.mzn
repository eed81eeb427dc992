% Reified bin_packing. The standard library visits every number between the first and last bin.

predicate fzn_bin_packing_reif(int: c, array[int] of var int: bin, array[int] of int: w,
                               var bool: b) =
  let {
    % With more bins than items, it is enough to weigh the bin of each item.
    array[int] of var int: weighed =
      if length(bin) = 0 \/ exists (x in bin) (not has_bounds(x)) then array1d(bin)
      elseif card(dom_array(bin)) > length(bin) then array1d(bin)
      else [number | number in dom_array(bin)] endif;
  } in b <-> forall (one in weighed) (sum (i in index_set(bin)) (w[i] * (bin[i] = one)) <= c);
