% Each job pays a fee that depends on its machine.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job, Machine] of int: fee;

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
var int: fees = sum (j in Job) (fee[j, machine[j]]);

solve minimize cost + fees;

output ["machine = \(machine)\n", "cost = \(cost)\n", "fees = \(fees)\n"];
