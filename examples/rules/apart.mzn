% The two jobs of each pair must run on different machines.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[int, 1..2] of Job: pair;

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint forall (i in index_set_1of2(pair)) (
  machine[pair[i, 1]] != machine[pair[i, 2]]
);

solve minimize cost;

output ["machine = \(machine)\n", "cost = \(cost)\n"];
