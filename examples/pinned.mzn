% Some jobs are already tied to a machine.
% Prints each machine's jobs as job@start.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of 0..m: pinned; % 0 for a job that is free

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint forall (j in Job where pinned[j] > 0) (machine[j] = pinned[j]);

solve minimize cost;

output let { array[Job] of int: start = pm_wct_start(p, w, fix(machine)); } in [
  "machine \(k):" ++
  concat([" \(j)@\(start[j])" | j in arg_sort(start) where fix(machine[j]) = k]) ++ "\n"
| k in Machine] ++ ["cost = \(cost)\n"];
