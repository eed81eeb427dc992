% Each job waits for its release date, and may run on only some of the machines.
% Prints each machine's jobs as job@start.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of int: release;
array[Job] of set of Machine: eligible;
int: horizon = max([0] ++ release) + sum(p);

array[Job] of var Machine: machine;
array[Job] of var 0..horizon: start;
var int: cost;
constraint pm_wct(p, w, machine, start, cost);
constraint forall (j in Job) (start[j] >= release[j]);
constraint forall (j in Job) (machine[j] in eligible[j]);

solve minimize cost;

output [
  "machine \(k):" ++
  concat([" \(j)@\(start[j])" | j in arg_sort(fix(start)) where fix(machine[j]) = k]) ++ "\n"
| k in Machine] ++ ["cost = \(cost)\n"];
