% The jobs of a group are replicas, and no two of them may share a machine.
include "pm_wct.mzn";
include "all_different.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of int: group;

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint forall (g in array2set(group)) (
  all_different (j in Job where group[j] = g) (machine[j])
);

solve minimize cost;

output ["machine = \(machine)\n", "cost = \(cost)\n"];
