% Every job is prepared on a first bank of machines, and then finished on a second.
include "cumulative.mzn";
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[Job] of int: prep; % times in the first stage
int: prep_machines;
int: horizon = sum(prep) + sum(p);

array[Job] of var 0..horizon: prep_start;
array[Job] of var 0..horizon: start;
var int: cost;
constraint cumulative(prep_start, prep, [1 | j in Job], prep_machines);
constraint forall (j in Job) (prep_start[j] + prep[j] <= start[j]);
constraint pm_wct(p, w, m, start, cost);
% Redundant: it gives the bound of the first stage, for when that is the bottleneck.
var int: prep_cost;
constraint pm_wct(prep, w, prep_machines, prep_start, prep_cost);
constraint cost >= prep_cost + sum (j in Job) (w[j] * p[j]);

solve minimize cost;

output [
  "job \(j): prepared \(prep_start[j]) to \(prep_start[j] + prep[j]), " ++
  "finished \(start[j]) to \(start[j] + p[j])\n"
| j in arg_sort(fix(start))] ++ ["cost = \(cost)\n"];
