% Binds int_set_channel to Gecode's propagator. It gives the padding of x to y[0], so it
% cannot take a y that starts at 0.

include "fzn_int_set_channel_reif.mzn";
include "gecode_sets.mzn";

predicate gecode_int_set_channel(array[int] of var int: x, int: x_offset,
                                 array[int] of var set of int: y, int: y_offset);

predicate fzn_int_set_channel(array[int] of var int: x, array[int] of var set of int: y) =
  if gecode_can_pad(index_set(x)) /\ gecode_can_pad(index_set(y)) /\ not (0 in index_set(y)) then
    gecode_int_set_channel(x, min(index_set(x)), y, min(index_set(y)))
  else fzn_int_set_channel_reif(x, y, true) endif;
