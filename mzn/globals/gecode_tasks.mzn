% What the scheduling bindings share.

% Gecode refuses a task whose end might not fit its integers.
predicate gecode_tasks_fit(array[int] of var int: s, array[int] of var int: d) =
  forall (i in index_set(s) where not has_bounds(s[i]) /\ has_bounds(d[i])) (
    s[i] in -2147483646..2147483646 - max(1, ub(d[i]))
  );

test gecode_may_be_positive(var int: x) = if has_bounds(x) then ub(x) > 0 else true endif;

test gecode_is_positive(var int: x) = if has_bounds(x) then lb(x) > 0 else false endif;
