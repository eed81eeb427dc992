% Binds partition_set to Gecode's propagator.

predicate gecode_array_set_partition(array[int] of var set of int: S, set of int: universe);

predicate fzn_partition_set(array[int] of var set of int: S, set of int: universe) =
  gecode_array_set_partition(S, universe);
