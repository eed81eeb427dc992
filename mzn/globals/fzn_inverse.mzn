% Binds inverse to Gecode's propagator, with both arrays numbered from 1.

predicate gecode_inverse_offsets(array[int] of var int: f, int: f_offset,
                                 array[int] of var int: g, int: g_offset);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) != length(invf) then false
  elseif length(f) = 0 then true
  else
    gecode_inverse_offsets([j - min(index_set(invf)) + 1 | j in f], 1,
                           [i - min(index_set(f)) + 1 | i in invf], 1)
  endif;
