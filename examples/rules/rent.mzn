% A machine that runs any job must be rented.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Machine] of int: rent;

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
array[Machine] of var bool: used = [exists (j in Job) (machine[j] = k) | k in Machine];
var int: rents = sum (k in Machine) (rent[k] * used[k]);

solve minimize cost + rents;

output ["machine = \(machine)\n", "cost = \(cost)\n", "rents = \(rents)\n"];
