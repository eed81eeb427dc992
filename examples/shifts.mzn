% Jobs run within shifts, and times are in seconds. Prints each job's start.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[int] of int: opens;
array[index_set(opens)] of int: closes;

array[Job] of var 0..max(closes): start;
constraint pm_wct_shifts(p, start, opens, closes);
var int: cost;
constraint pm_wct(p, w, m, start, cost);

solve minimize cost;

output ["start = \(start)\ncost = \(cost)\n"];
