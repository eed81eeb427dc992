% Each job runs between its release date and its deadline.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[Job] of int: release;
array[Job] of int: deadline;

array[Job] of var 0..max([0] ++ deadline): start;
var int: cost;
constraint pm_wct(p, w, m, start, cost);
constraint forall (j in Job) (release[j] <= start[j] /\ start[j] + p[j] <= deadline[j]);

solve minimize cost;

output [
  "job \(j): \(start[j]) to \(start[j] + p[j]), due \(deadline[j])\n" | j in arg_sort(fix(start))
] ++ ["cost = \(cost)\n"];
