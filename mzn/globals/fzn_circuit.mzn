% Binds circuit to Gecode's propagator, which numbers nodes from an offset of at least 0 and,
% unlike MiniZinc, would accept one node that follows itself.

predicate gecode_circuit(int: offset, array[int] of var int: x);

predicate fzn_circuit(array[int] of var int: x) =
  if length(x) <= 1 then length(x) = 0
  elseif min(index_set(x)) >= 0 then gecode_circuit(min(index_set(x)), x)
  else gecode_circuit(0, [next - min(index_set(x)) | next in x]) endif;
