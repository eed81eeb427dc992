% Each machine must get a minimum number of jobs.
include "pm_wct.mzn";
include "global_cardinality.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Machine] of int: least;

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint global_cardinality(machine, [k | k in Machine], least, [card(Job) | k in Machine]);

solve minimize cost;

output ["machine = \(machine)\n", "cost = \(cost)\n"];
