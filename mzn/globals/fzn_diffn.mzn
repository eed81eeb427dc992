% Binds diffn to Gecode's propagator. Rectangles that may have no area are kept apart in pairs.

include "gecode_tasks.mzn";

predicate gecode_nooverlap(array[int] of var int: x, array[int] of var int: dx,
                           array[int] of var int: y, array[int] of var int: dy);

predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
                    array[int] of var int: dx, array[int] of var int: dy) =
  let {
    set of int: solid =
      {i | i in index_set(x) where gecode_is_positive(dx[i]) /\ gecode_is_positive(dy[i])};
  } in
  if card(solid) > 1 then
    gecode_nooverlap([x[i] | i in solid], [dx[i] | i in solid],
                     [y[i] | i in solid], [dy[i] | i in solid])
  endif /\
  forall (i in index_set(x) diff solid, j in index_set(x) where j != i) (
    x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i]
  );
