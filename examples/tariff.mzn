% The price of energy changes over the day, so a job that draws much power may wait for cheap hours.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
array[Job] of int: power;
array[int] of int: price; % of the time unit that ends at 1, 2, ...; all jobs end by the last one
int: horizon = length(price);

% What a job pays for energy, by its start.
array[Job, 0..horizon] of int: bill = array2d(Job, 0..horizon, [
  power[j] * sum (t in s + 1..min(s + p[j], horizon)) (price[t]) | j in Job, s in 0..horizon
]);

array[Job] of var 0..horizon: start;
var int: cost;
constraint pm_wct(p, w, m, start, cost);
constraint forall (j in Job) (start[j] + p[j] <= horizon);
var int: energy = sum (j in Job) (bill[j, start[j]]);

solve minimize cost + energy;

output [
  "job \(j): \(start[j]) to \(start[j] + p[j]), energy \(bill[j, fix(start[j])])\n"
| j in arg_sort(fix(start))] ++ ["cost = \(cost)\n", "energy = \(energy)\n"];
