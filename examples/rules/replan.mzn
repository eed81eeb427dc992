% Only a few jobs may leave the machine that an earlier plan gave them.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of Machine: before; % the earlier plan
int: moves;                    % how many jobs may leave it

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint count (j in Job) (machine[j] != before[j]) <= moves;

solve minimize cost;

output ["machine = \(machine)\n", "cost = \(cost)\n"];
