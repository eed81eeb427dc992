% Each time unit until the last machine finishes has a price.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
int: rate; % the price of a time unit

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
array[Machine] of var int: load = [sum (j in Job) (p[j] * (machine[j] = k)) | k in Machine];
var int: makespan = max(load);

solve minimize cost + rate * makespan;

output ["machine = \(machine)\n", "cost = \(cost)\n", "makespan = \(makespan)\n"];
