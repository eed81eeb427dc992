% Some machines are faster than others. A job takes its size divided by the speed, rounded up.
% Prints each machine's jobs as job@start.
include "pm_wct.mzn";

int: m;                  % machines
array[int] of int: size; % the work in each job
array[int] of int: w;    % weights
set of int: Job = index_set(size);
set of int: Machine = 1..m;
array[Machine] of int: speed; % work per time unit
array[Job, Machine] of int: p =
  array2d(Job, Machine, [(size[j] + speed[k] - 1) div speed[k] | j in Job, k in Machine]);

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);

solve minimize cost;

output let { array[Job] of int: start = pm_wct_start(p, w, fix(machine)); } in [
  "machine \(k):" ++
  concat([" \(j)@\(start[j])" | j in arg_sort(start) where fix(machine[j]) = k]) ++ "\n"
| k in Machine] ++ ["cost = \(cost)\n"];
