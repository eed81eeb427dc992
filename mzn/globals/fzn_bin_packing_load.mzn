% Binds bin_packing_load to Gecode's propagator.

predicate gecode_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                                  array[int] of int: w, int: first_bin);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                               array[int] of int: w) =
  if length(load) = 0 then length(bin) = 0
  else
    forall (b in bin) (b in index_set(load)) /\
    gecode_bin_packing_load(load, bin, w, min(index_set(load)))
  endif;
