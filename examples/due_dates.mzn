% Minimises the weighted tardiness: a job pays its weight for each time unit past its due date.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[Job] of int: due;

array[Job] of var 0..sum(p): start;
var int: cost;
constraint pm_wct(p, w, m, start, cost);
var int: tardiness = sum (j in Job) (w[j] * max(0, start[j] + p[j] - due[j]));

solve minimize tardiness;

output [
  "job \(j): \(start[j]) to \(start[j] + p[j]), due \(due[j])\n" | j in arg_sort(fix(start))
] ++ ["completion cost = \(cost)\n", "tardiness = \(tardiness)\n"];
