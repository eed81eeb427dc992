% Checks a solution of pinned.mzn.
% In Smith's order, two jobs on one machine run the cheaper way round.

int: m;
array[int] of int: p;
array[int] of int: w;
array[int] of int: pinned;
array[int] of int: machine;
int: cost;

int: true_cost = sum (i, j in index_set(p) where i <= j /\ machine[i] = machine[j]) (
  min(p[i] * w[j], p[j] * w[i])
);

output [
  if exists (k in machine) (not (k in 1..m)) then "INCORRECT: no such machine\n"
  elseif exists (j in index_set(p)) (not (pinned[j] in {0, machine[j]})) then
    "INCORRECT: a pinned job has moved\n"
  elseif cost != true_cost then "INCORRECT: wrong cost\n"
  else "CORRECT\n" endif
];
