% Checks a solution of capacity.mzn.
% In Smith's order, two jobs on one machine run the cheaper way round.

int: m;
array[int] of int: p;
array[int] of int: w;
array[int] of int: capacity;
array[int] of int: machine;
int: cost;

int: true_cost = sum (i, j in index_set(p) where i <= j /\ machine[i] = machine[j]) (
  min(p[i] * w[j], p[j] * w[i])
);

output [
  if exists (k in machine) (not (k in 1..m)) then "INCORRECT: no such machine\n"
  elseif exists (k in 1..m) (sum (used in machine) (used = k) > capacity[k]) then
    "INCORRECT: a machine has too many jobs\n"
  elseif cost != true_cost then "INCORRECT: wrong cost\n"
  else "CORRECT\n" endif
];
