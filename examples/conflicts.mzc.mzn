% Checks a solution of conflicts.mzn.
% In Smith's order, two jobs on one machine run the cheaper way round.

int: m;
array[int] of int: p;
array[int] of int: w;
array[int, 1..2] of int: conflict;
array[int] of int: machine;
int: cost;

int: true_cost = sum (i, j in index_set(p) where i <= j /\ machine[i] = machine[j]) (
  min(p[i] * w[j], p[j] * w[i])
);

output [
  if exists (k in machine) (not (k in 1..m)) then "INCORRECT: no such machine\n"
  elseif exists (c in index_set_1of2(conflict))
         (machine[conflict[c, 1]] = machine[conflict[c, 2]]) then
    "INCORRECT: two jobs in conflict share a machine\n"
  elseif cost != true_cost then "INCORRECT: wrong cost\n"
  else "CORRECT\n" endif
];
