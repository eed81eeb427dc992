% Binds inverse_set to Gecode's propagator.

include "fzn_inverse_set_reif.mzn";
include "gecode_sets.mzn";

predicate gecode_inverse_set(array[int] of var set of int: f, array[int] of var set of int: g,
                             int: f_offset, int: g_offset);

predicate fzn_inverse_set(array[int] of var set of int: f, array[int] of var set of int: invf) =
  if gecode_can_pad(index_set(f)) /\ gecode_can_pad(index_set(invf)) then
    forall (image in f) (image subset index_set(invf)) /\
    forall (image in invf) (image subset index_set(f)) /\
    gecode_inverse_set(f, invf, min(index_set(f)), min(index_set(invf)))
  else fzn_inverse_set_reif(f, invf, true) endif;
