% The machines differ: a job has a processing time for each of them.
% Prints each machine's jobs as job@start.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: w; % weights
set of int: Job = index_set(w);
set of int: Machine = 1..m;
array[Job, Machine] of int: p; % processing times

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);

solve minimize cost;

output let { array[Job] of int: start = pm_wct_start(p, w, fix(machine)); } in [
  "machine \(k):" ++
  concat([" \(j)@\(start[j])" | j in arg_sort(start) where fix(machine[j]) = k]) ++ "\n"
| k in Machine] ++ ["cost = \(cost)\n"];
