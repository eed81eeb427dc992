% Some jobs can start only once others have ended.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[int, 1..2] of Job: precedence; % the first job of each pair comes before the second

array[Job] of var 0..sum(p): start;
var int: cost;
constraint pm_wct(p, w, m, start, cost);
constraint forall (k in index_set_1of2(precedence)) (
  start[precedence[k, 1]] + p[precedence[k, 1]] <= start[precedence[k, 2]]
);

solve minimize cost;

output [
  "job \(j): \(start[j]) to \(start[j] + p[j])\n" | j in arg_sort(fix(start))
] ++ ["cost = \(cost)\n"];
