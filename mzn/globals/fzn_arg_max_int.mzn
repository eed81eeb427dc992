% Binds arg_max on integers to Gecode's propagator.
% It refuses an index that is also in x, so it gets one of its own, numbered differently.

predicate gecode_maximum_arg_int_offset(array[int] of var int: x, int: offset, var int: i);

function var int: gecode_arg_max_int(array[int] of var int: x, int: first) :: promise_total =
  let {
    var first..first + length(x) - 1: place;
    constraint gecode_maximum_arg_int_offset(array1d(x), first, place);
  } in place;

predicate fzn_maximum_arg_int(array[int] of var int: x, var int: i) =
  let {
    int: first = bool2int(0 = min(index_set(x)));
  } in (i = gecode_arg_max_int(x, first) - first + min(index_set(x))) :: domain;
