% No job starts before its release date. The machines are anonymous, which is the fastest form.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[Job] of int: release;
int: horizon = max([0] ++ release) + sum(p);

array[Job] of var 0..horizon: start;
var int: cost;
constraint pm_wct(p, w, m, start, cost);
constraint forall (j in Job) (start[j] >= release[j]);

solve minimize cost;

output [
  "job \(j): \(start[j]) to \(start[j] + p[j])\n" | j in arg_sort(fix(start))
] ++ ["cost = \(cost)\n"];
