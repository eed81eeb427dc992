% A job should end on its due date. It pays for storage while it is early, and its weight for each
% time unit that it is late, so a machine may do well to wait.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[Job] of int: due;
array[Job] of int: storage; % the price of a time unit before the due date
int: horizon = max([0] ++ due) + sum(p);

array[Job] of var 0..horizon: start;
var int: cost;
constraint pm_wct(p, w, m, start, cost);
var int: earliness = sum (j in Job) (storage[j] * max(0, due[j] - start[j] - p[j]));
var int: tardiness = sum (j in Job) (w[j] * max(0, start[j] + p[j] - due[j]));

solve minimize earliness + tardiness;

output [
  "job \(j): \(start[j]) to \(start[j] + p[j]), due \(due[j])\n" | j in arg_sort(fix(start))
] ++ ["completion cost = \(cost)\n", "earliness = \(earliness)\n", "tardiness = \(tardiness)\n"];
