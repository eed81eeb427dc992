% The machines share a few operators, and a job needs one while it is being set up.
include "cumulative.mzn";
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[Job] of int: setup; % the first part of p
int: operators;

array[Job] of var 0..sum(p): start;
var int: cost;
constraint pm_wct(p, w, m, start, cost);
constraint cumulative(start, setup, [1 | j in Job], operators);

solve minimize cost;

output [
  "job \(j): \(start[j]) to \(start[j] + p[j]), attended until \(start[j] + setup[j])\n"
| j in arg_sort(fix(start))] ++ ["cost = \(cost)\n"];
