% The first machine must get a minimum load.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
int: least; % the minimum load

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint sum (j in Job) (p[j] * (machine[j] = 1)) >= least;

solve minimize cost;

output ["machine = \(machine)\n", "cost = \(cost)\n"];
