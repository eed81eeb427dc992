% What the scheduling bindings share.

% Gecode refuses a task whose end might not fit its integers.
predicate gecode_tasks_fit(array[int] of var int: s, array[int] of var int: d) =
  forall (i in index_set(s) where not has_bounds(s[i]) /\ has_bounds(d[i])) (
    s[i] in -2147483646..2147483646 - max(1, ub(d[i]))
  );

test gecode_may_be_positive(var int: x) = if has_bounds(x) then ub(x) > 0 else true endif;

test gecode_is_positive(var int: x) = if has_bounds(x) then lb(x) > 0 else false endif;

% The start of an optional task. deopt refuses one that is known to be absent.
function var int: gecode_start(var opt int: s) =
  if if is_fixed(s) then absent(fix(s)) else false endif then 0 else deopt(s) endif;

% Whether one of two optional tasks is absent, or ends before the other starts.
predicate gecode_apart(var opt int: s, var int: d, var opt int: t, var int: e) =
  absent(s) \/ absent(t) \/
  gecode_start(s) + d <= gecode_start(t) \/ gecode_start(t) + e <= gecode_start(s);
